using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>The points near a batch of queries, in their own order, each with its squared distance to the query in every lane.</summary>
internal sealed class BatchCandidates(PointColumns points) : IDisposable
{
    private const int Lanes = QueryBatch.Lanes;
    private const int Unrolled = 4;

    // For each set of lanes, as bits, the numbers of those lanes, a byte each.
    private static readonly ulong[] LanesOfMask = [.. Enumerable.Range(0, 1 << Lanes).Select(PackLanes)];

    private readonly int[] _points = ArrayPool<int>.Shared.Rent(points.PaddedCount + Lanes);
    private readonly Vector256<float>[] _distances = ArrayPool<Vector256<float>>.Shared.Rent(points.PaddedCount + Unrolled);

    public int Count { get; private set; }

    /// <summary>Each lane's squared distance to the farthest candidate.</summary>
    public Vector256<float> Farthest { get; private set; }

    /// <summary>Finds every point within a squared distance of any query, and some more. The queries are given feature by feature.</summary>
    public void Find(ReadOnlySpan<Vector256<float>> queries, float reach)
    {
        MeasureToBox(queries);
        KeepWithin(reach);
        MeasureToQueries(queries);
    }

    /// <summary>The number of candidates within each lane's squared radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> CountWithin(Vector256<float> radii)
    {
        ref var next = ref MemoryMarshal.GetArrayDataReference(_distances);
        Vector256<int> even = default,
            odd = default;
        for (var left = Count; left > 0; left -= Unrolled)
        {
            even -= Vector256.GreaterThanOrEqual(radii, next).AsInt32();
            odd -= Vector256.GreaterThanOrEqual(radii, Unsafe.Add(ref next, 1)).AsInt32();
            even -= Vector256.GreaterThanOrEqual(radii, Unsafe.Add(ref next, 2)).AsInt32();
            odd -= Vector256.GreaterThanOrEqual(radii, Unsafe.Add(ref next, 3)).AsInt32();
            next = ref Unsafe.Add(ref next, Unrolled);
        }

        return Vector256.ConvertToSingle(even + odd);
    }

    /// <summary>Writes each lane's sum of the values of the candidates within its squared radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumWithin(Vector256<float> radii, double[] values, Span<double> sums)
    {
        var kept = _points.AsSpan(0, Count);
        var distances = _distances.AsSpan(0, kept.Length);
        Vector256<double> even = default,
            odd = default;
        for (var i = 0; i < kept.Length; i++)
        {
            var within = Vector256.GreaterThanOrEqual(radii, distances[i]).AsInt32();
            var value = Vector256.Create(values[kept[i]]);
            even += value & Vector256.Shuffle(within, Vector256.Create(0, 0, 2, 2, 4, 4, 6, 6)).AsDouble();
            odd += value & Vector256.Shuffle(within, Vector256.Create(1, 1, 3, 3, 5, 5, 7, 7)).AsDouble();
        }

        (sums[7], sums[5], sums[3], sums[1]) = (odd[3], odd[2], odd[1], odd[0]);
        (sums[6], sums[4], sums[2], sums[0]) = (even[3], even[2], even[1], even[0]);
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(_points);
        ArrayPool<Vector256<float>>.Shared.Return(_distances);
    }

    private static ulong PackLanes(int mask)
    {
        ulong packed = 0;
        for (var lane = Lanes - 1; lane >= 0; lane--)
        {
            packed = ((mask >> lane) & 1) == 1 ? (packed << 8) | (uint)lane : packed;
        }

        return packed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AddSquares(Vector256<float> sum, Vector256<float> first, Vector256<float> second) =>
        Vector256.MultiplyAddEstimate(second, second, Vector256.MultiplyAddEstimate(first, first, sum));

    /// <summary>The least of the lanes, in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Least(Vector256<float> lanes)
    {
        lanes = Vector256.MinNative(lanes, Vector256.Shuffle(lanes, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        lanes = Vector256.MinNative(lanes, Vector256.Shuffle(lanes, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.MinNative(lanes, Vector256.Shuffle(lanes, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
    }

    /// <summary>Every point's squared distance to the queries' bounding box. It is rounded as those to the queries are, so it never exceeds them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureToBox(ReadOnlySpan<Vector256<float>> queries)
    {
        var distances = _distances.AsSpan(0, points.PaddedCount / Lanes);
        for (var j = 0; j < queries.Length; j += 2)
        {
            var xs = MemoryMarshal.Cast<float, Vector256<float>>(points[j])[..distances.Length];
            var ys = MemoryMarshal.Cast<float, Vector256<float>>(points[j + 1])[..distances.Length];
            var (leastX, mostX) = (Least(queries[j]), -Least(-queries[j]));
            var (leastY, mostY) = (Least(queries[j + 1]), -Least(-queries[j + 1]));
            for (var block = 0; block < distances.Length; block++)
            {
                var (x, y) = (xs[block], ys[block]);
                var (gapX, gapY) = (x - Vector256.ClampNative(x, leastX, mostX), y - Vector256.ClampNative(y, leastY, mostY));
                distances[block] = AddSquares(j == 0 ? default : distances[block], gapX, gapY);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepWithin(float reach)
    {
        var (limit, firstPoint) = (Vector256.Create(MathF.Min(reach, float.MaxValue)), Vector256<int>.Zero);
        var (lanesOfMask, count) = (LanesOfMask, (nuint)0);
        ref var kept = ref MemoryMarshal.GetArrayDataReference(_points);
        foreach (var distances in _distances.AsSpan(0, points.PaddedCount / Lanes))
        {
            var mask = Vector256.LessThanOrEqual(distances, limit).ExtractMostSignificantBits();
            var lanes = Vector128.WidenLower(Vector128.CreateScalar(lanesOfMask[mask]).AsByte());
            (Vector256.WidenLower(lanes.ToVector256Unsafe()).AsInt32() + firstPoint).StoreUnsafe(ref kept, count);
            count += (nuint)BitOperations.PopCount(mask);
            firstPoint += Vector256.Create(Lanes);
        }

        Count = (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureToQueries(ReadOnlySpan<Vector256<float>> queries)
    {
        var kept = _points.AsSpan(0, Count);
        var distances = _distances.AsSpan(0, kept.Length);
        var farthest = Vector256<float>.Zero;
        for (var j = 0; j < queries.Length; j += 2)
        {
            ref var xs = ref MemoryMarshal.GetReference(points[j]);
            ref var ys = ref MemoryMarshal.GetReference(points[j + 1]);
            var (x, y) = (queries[j], queries[j + 1]);
            for (var i = 0; i < kept.Length; i++)
            {
                var point = (nuint)(uint)kept[i];
                var (gapX, gapY) = (Vector256.Create(Unsafe.Add(ref xs, point)) - x, Vector256.Create(Unsafe.Add(ref ys, point)) - y);
                var distance = AddSquares(j == 0 ? default : distances[i], gapX, gapY);
                (distances[i], farthest) = (distance, Vector256.MaxNative(farthest, distance));
            }
        }

        // Counting reads past the end, where no radius may hold anything.
        _distances.AsSpan(Count, Unrolled).Fill(Vector256.Create(float.NaN));
        Farthest = farthest;
    }
}
