using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// Nearest rows by looking at every point, for data in which a tree prunes little. A single-precision |p|² + |q|² − 2p·q,
/// lowered by a bound on its round-off, rules most points out; the rest are measured in double precision, so the result is exact.
/// </summary>
internal sealed class ScanSearch : INeighbourSearch
{
    private const int Tile = 16;
    private const int QueriesAtOnce = 64;
    private readonly FeatureMatrix _points;
    private readonly double[]? _counts;
    private readonly double _lowering;

    // For each tile of points, their lowered squared norms and then each coordinate times −2.
    private readonly float[] _tiles;

    public ScanSearch(FeatureMatrix points, double[]? counts)
    {
        (_points, _counts, Order) = (points, counts, [.. Enumerable.Range(0, points.Rows)]);
        _lowering = 1 - ((points.Columns + 8) * 2.4e-7);
        var stride = (points.Columns + 1) * Tile;
        _tiles = new float[(points.Rows + Tile - 1) / Tile * stride];
        _tiles.AsSpan(_tiles.Length - stride, Tile).Fill(float.NaN);
        for (var point = 0; point < points.Rows; point++)
        {
            var values = points.Row(point);
            var start = (point / Tile * stride) + (point % Tile);
            _tiles[start] = (float)LoweredNorm(values);
            for (var j = 0; j < values.Length; j++)
            {
                _tiles[start + ((j + 1) * Tile)] = -2 * (float)values[j];
            }
        }
    }

    public int[] Order { get; }

    public NeighbourTotal[] Search(FeatureMatrix queries, int[] ladder, double[] slotSums)
    {
        var (k, totals) = (ladder[^1], new NeighbourTotal[queries.Rows * ladder.Length]);
        Neighbourhood[] found = [.. Enumerable.Range(0, Math.Min(QueriesAtOnce, queries.Rows)).Select(_ => new Neighbourhood(_counts))];
        for (var start = 0; start < queries.Rows; start += QueriesAtOnce)
        {
            var block = queries.Slice(start, Math.Min(QueriesAtOnce, queries.Rows - start));
            Array.ForEach(found, neighbourhood => neighbourhood.Reset(k, double.MaxValue));
            Scan(block, found);
            for (var query = 0; query < block.Rows; query++)
            {
                found[query].KeepNearest(k);
                found[query].Total(ladder, slotSums, totals.AsSpan((start + query) * ladder.Length));
            }
        }

        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(FeatureMatrix queries, Neighbourhood[] found)
    {
        var (width, padded) = (queries.Columns, (queries.Rows + 3) / 4 * 4);
        float[] packed = new float[padded * width],
            limits = new float[padded];
        var norms = new double[queries.Rows];
        limits.AsSpan().Fill(float.NaN);
        for (var query = 0; query < queries.Rows; query++)
        {
            (norms[query], limits[query]) = (LoweredNorm(queries.Row(query)), float.PositiveInfinity);
            for (var j = 0; j < width; j++)
            {
                packed[(query / 4 * 4 * width) + (4 * j) + (query % 4)] = (float)queries.Row(query)[j];
            }
        }

        var tiles = MemoryMarshal.Cast<float, Vector256<float>>(_tiles.AsSpan());
        for (var tile = 0; tile * Tile < _points.Rows; tile++)
        {
            for (var group = 0; group < padded; group += 4)
            {
                for (
                    var passed = Compare(ref tiles[tile * 2 * (width + 1)], ref packed[group * width], ref limits[group], width);
                    passed != 0;
                    passed &= passed - 1
                )
                {
                    var (offset, lane) = Math.DivRem(System.Numerics.BitOperations.TrailingZeroCount(passed), Tile);
                    var (query, point) = (group + offset, (tile * Tile) + lane);
                    found[query].Offer(point, Vectorised.SquaredDistance(queries.Row(query), _points.Row(point)));
                    limits[query] = MathF.BitIncrement((float)(found[query].Limit - norms[query]));
                }
            }
        }
    }

    /// <summary>A bit for each of four queries and sixteen points that may be within the query's limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Compare(ref Vector256<float> tile, ref float queries, ref float limits, int width)
    {
        Vector256<float> a0 = tile,
            a1 = Unsafe.Add(ref tile, 1),
            b0 = a0,
            b1 = a1,
            c0 = a0,
            c1 = a1,
            d0 = a0,
            d1 = a1;
        for (var j = 0; j < width; j++)
        {
            tile = ref Unsafe.Add(ref tile, 2);
            Vector256<float> p0 = tile,
                p1 = Unsafe.Add(ref tile, 1),
                q = Vector256.Create(queries);
            (a0, a1) = (Vector256.MultiplyAddEstimate(p0, q, a0), Vector256.MultiplyAddEstimate(p1, q, a1));
            q = Vector256.Create(Unsafe.Add(ref queries, 1));
            (b0, b1) = (Vector256.MultiplyAddEstimate(p0, q, b0), Vector256.MultiplyAddEstimate(p1, q, b1));
            q = Vector256.Create(Unsafe.Add(ref queries, 2));
            (c0, c1) = (Vector256.MultiplyAddEstimate(p0, q, c0), Vector256.MultiplyAddEstimate(p1, q, c1));
            q = Vector256.Create(Unsafe.Add(ref queries, 3));
            (d0, d1) = (Vector256.MultiplyAddEstimate(p0, q, d0), Vector256.MultiplyAddEstimate(p1, q, d1));
            queries = ref Unsafe.Add(ref queries, 4);
        }

        return Within(a0, a1, limits)
            | (Within(b0, b1, Unsafe.Add(ref limits, 1)) << 16)
            | (Within(c0, c1, Unsafe.Add(ref limits, 2)) << 32)
            | (Within(d0, d1, Unsafe.Add(ref limits, 3)) << 48);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Within(Vector256<float> low, Vector256<float> high, float limit) =>
        Vector256.LessThanOrEqual(low, Vector256.Create(limit)).ExtractMostSignificantBits()
        | (Vector256.LessThanOrEqual(high, Vector256.Create(limit)).ExtractMostSignificantBits() << 8);

    private double LoweredNorm(ReadOnlySpan<double> values) => _lowering * System.Numerics.Tensors.TensorPrimitives.SumOfSquares(values);
}
