using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// Nearest rows among a few hundred distinct points, as in a simulated experiment, where branches cost more than distances. It adjusts a radius until
/// exactly k single-precision distances lie within it. If any lies too near that radius to be sure of, as with ties, the query is redone in double precision.
/// </summary>
internal sealed class CountingSearch : INeighbourSearch
{
    private const int MostGuesses = 16;
    private const float RoundOff = 2.4e-7f;
    private readonly FeatureMatrix _points;
    private readonly int _blocks;
    private readonly float[] _coordinates;
    private readonly float _largestCoordinate;

    // For each count, the squared radius that would hold it among evenly spread points.
    private readonly float[] _radii;

    public CountingSearch(FeatureMatrix points)
    {
        (_points, _blocks, Order) = (points, (points.Rows + 15) / 16 * 2, [.. Enumerable.Range(0, points.Rows)]);
        _coordinates = new float[8 * _blocks * points.Columns];
        _coordinates.AsSpan(points.Rows..(8 * _blocks)).Fill(float.PositiveInfinity);
        _radii = new float[points.Rows + 1];
        for (var point = 0; point <= points.Rows; point++)
        {
            _radii[point] = (1.8f + (1.2f * points.Columns)) * MathF.Pow((point + 0.5f) / points.Rows, 2f / points.Columns);
            var values = point < points.Rows ? points.Row(point) : [];
            for (var j = 0; j < values.Length; j++)
            {
                _largestCoordinate = Math.Max(_largestCoordinate, Math.Abs(_coordinates[(8 * _blocks * j) + point] = (float)values[j]));
            }
        }
    }

    public int[] Order { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NeighbourTotal[] Search(FeatureMatrix queries, int[] ladder, double[] slotSums)
    {
        var totals = new NeighbourTotal[queries.Rows * ladder.Length];
        Span<Vector256<float>> distances = stackalloc Vector256<float>[_blocks];
        Span<Vector256<double>> sums = stackalloc Vector256<double>[2 * _blocks];
        slotSums.CopyTo(MemoryMarshal.Cast<Vector256<double>, double>(sums));
        for (var row = 0; row < queries.Rows; row++)
        {
            var query = queries.Row(row);
            var own = totals.AsSpan(row * ladder.Length, ladder.Length);
            var (error, radius) = (Measure(query, distances), _radii[ladder[0]]);
            for (var step = 0; step < ladder.Length; step++)
            {
                radius = RadiusHolding(ladder[step], distances, step > 0 ? radius * _radii[ladder[step]] / _radii[ladder[step - 1]] : radius);
                var margin = (error * ((2 * MathF.Sqrt(radius)) + error)) + (RoundOff * query.Length * radius);
                if (!TrySum(distances, sums, radius - margin, radius + margin, ladder[step], out own[step]))
                {
                    SearchExactly(query, ladder, slotSums, own);
                    break;
                }
            }
        }

        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TrySum(
        ReadOnlySpan<Vector256<float>> distances,
        ReadOnlySpan<Vector256<double>> sums,
        float inner,
        float outer,
        int k,
        out NeighbourTotal total
    )
    {
        Vector256<float> inside = Vector256.Create(inner),
            outside = Vector256.Create(outer);
        Vector256<int> counts = default,
            doubtful = default;
        Vector256<double> low = default,
            high = default;
        for (var block = 0; block < distances.Length; block++)
        {
            var within = Vector256.LessThanOrEqual(distances[block], inside).AsInt32();
            doubtful |= within ^ Vector256.LessThanOrEqual(distances[block], outside).AsInt32();
            counts -= within;
            low += sums[2 * block] & Vector256.WidenLower(within).AsDouble();
            high += sums[(2 * block) + 1] & Vector256.WidenUpper(within).AsDouble();
        }

        total = new NeighbourTotal(k, Vector256.Sum(low + high));
        return doubtful == default && Vector256.Sum(counts) == k;
    }

    /// <summary>Writes the squared distance to every point, and returns a bound on the error that rounding the coordinates puts in a distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Measure(ReadOnlySpan<double> query, Span<Vector256<float>> distances)
    {
        var largest = _largestCoordinate;
        for (var j = 0; j < query.Length; j++)
        {
            var coordinates = MemoryMarshal.Cast<float, Vector256<float>>(_coordinates.AsSpan(8 * _blocks * j))[..distances.Length];
            var centre = Vector256.Create((float)query[j]);
            largest = float.MaxNative(largest, MathF.Abs((float)query[j]));
            for (var block = 0; block < distances.Length; block++)
            {
                var gap = coordinates[block] - centre;
                distances[block] = j == 0 ? gap * gap : distances[block] + (gap * gap);
            }
        }

        return RoundOff * largest * MathF.Sqrt(query.Length);
    }

    /// <summary>A squared radius that holds k points, if interpolation finds one soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float RadiusHolding(int k, ReadOnlySpan<Vector256<float>> distances, float guess)
    {
        var radii = _radii;
        float low = 0,
            lowExpected = 0,
            high = 0,
            highExpected = 0;
        ref var first = ref MemoryMarshal.GetReference(distances);
        for (var attempt = 0; attempt < MostGuesses; attempt++)
        {
            var bound = Vector256.Create(guess);
            Vector256<int> even = default,
                odd = default;
            for (nint block = 0; block < distances.Length; block += 2)
            {
                even -= Vector256.LessThanOrEqual(Unsafe.Add(ref first, block), bound).AsInt32();
                odd -= Vector256.LessThanOrEqual(Unsafe.Add(ref first, block + 1), bound).AsInt32();
            }

            var count = Vector256.Sum(even + odd);
            if (count == k)
            {
                break;
            }

            if (count < k)
            {
                (low, lowExpected) = (guess, radii[count]);
            }
            else
            {
                (high, highExpected) = (guess, radii[count]);
            }

            guess =
                high == 0
                    ? low * radii[k] / lowExpected * (attempt > 2 ? 1.3f : 1)
                    : low + ((high - low) * (radii[k] - lowExpected) / (highExpected - lowExpected));
        }

        return guess;
    }

    private void SearchExactly(ReadOnlySpan<double> query, int[] ladder, double[] sums, Span<NeighbourTotal> totals)
    {
        var found = new Neighbourhood(counts: null);
        found.Reset(ladder[^1], double.MaxValue);
        for (var point = 0; point < _points.Rows; point++)
        {
            found.Offer(point, Vectorised.SquaredDistance(query, _points.Row(point)));
        }

        found.KeepNearest(ladder[^1]);
        found.Total(ladder, sums, totals);
    }
}
