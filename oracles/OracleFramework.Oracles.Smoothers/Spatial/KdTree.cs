using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>A k-d tree whose leaves are stored coordinate by coordinate, so that one leaf's distances are a few vector operations.</summary>
internal sealed class KdTree
{
    public const int LeafSize = 32;

    // Cell distances are updated incrementally, so round-off could put one just beyond a point on the limit.
    private const double Slack = 1 - 1e-12;

    private readonly int _width;
    private readonly double[] _coordinates;
    private readonly Split[] _splits;

    public KdTree(FeatureMatrix points)
    {
        _width = points.Columns;
        Leaves = (points.Rows + LeafSize - 1) / LeafSize;
        Order = [.. Enumerable.Range(0, points.Rows)];
        _splits = new Split[Leaves];
        Build(points.Values.Span, new double[points.Rows], 0, Leaves);
        _coordinates = new double[Leaves * LeafSize * _width];
        _coordinates.AsSpan((Leaves - 1) * LeafSize * _width).Fill(double.PositiveInfinity);
        for (var slot = 0; slot < Order.Length; slot++)
        {
            var point = points.Row(Order[slot]);
            for (var j = 0; j < _width; j++)
            {
                _coordinates[(((slot / LeafSize * _width) + j) * LeafSize) + (slot % LeafSize)] = point[j];
            }
        }
    }

    public int Leaves { get; }

    /// <summary>The point in each slot. Leaf l holds the slots from l × LeafSize.</summary>
    public int[] Order { get; }

    /// <summary>The queries in order of their own leaf, so that each search finds the last one's memory still cached.</summary>
    public int[] ByLocation(FeatureMatrix queries)
    {
        int[] order = [.. Enumerable.Range(0, queries.Rows)],
            leaves = new int[queries.Rows];
        for (var row = 0; row < leaves.Length; row++)
        {
            var query = queries.Row(row);
            var (first, end) = (0, Leaves);
            while (end - first > 1)
            {
                var middle = (first + end) / 2;
                (first, end) = query[_splits[middle].Feature] < _splits[middle].RightLeast ? (first, middle) : (middle, end);
            }

            leaves[row] = first;
        }

        Array.Sort(leaves, order);
        return order;
    }

    /// <summary>Visits, nearest side first, every leaf that could hold a point within the visitor's limit. The order depends on the query alone.</summary>
    public void Search<TVisitor>(ReadOnlySpan<double> query, ref TVisitor visitor)
        where TVisitor : struct, ILeafVisitor
    {
        Span<double> scratch = _width <= 256 ? stackalloc double[LeafSize + _width] : new double[LeafSize + _width];
        Descend(query[.._width], ref visitor, scratch, 0, Leaves, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend<TVisitor>(ReadOnlySpan<double> query, ref TVisitor visitor, Span<double> scratch, int first, int end, double cellDistance)
        where TVisitor : struct, ILeafVisitor
    {
        if (end - first == 1)
        {
            LeafDistances(first, query, MemoryMarshal.Cast<double, Vector256<double>>(scratch));
            visitor.Visit(first, scratch[..LeafSize]);
            return;
        }

        var middle = (first + end) / 2;
        var (feature, leftMost, rightLeast) = _splits[middle];
        double pastLeft = query[feature] - leftMost,
            beforeRight = rightLeast - query[feature];
        var leftFirst = pastLeft < beforeRight;
        Descend(query, ref visitor, scratch, leftFirst ? first : middle, leftFirst ? middle : end, cellDistance);

        ref var offset = ref scratch[LeafSize + feature];
        double before = offset,
            gap = leftFirst ? beforeRight : pastLeft,
            farDistance = cellDistance - before + (gap * gap);
        if (farDistance * Slack <= visitor.Limit)
        {
            offset = gap * gap;
            Descend(query, ref visitor, scratch, leftFirst ? middle : first, leftFirst ? end : middle, farDistance);
            offset = before;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeafDistances(int leaf, ReadOnlySpan<double> query, Span<Vector256<double>> distances)
    {
        ref var column = ref Unsafe.As<double, Vector256<double>>(ref _coordinates[leaf * LeafSize * _width]);
        Vector256<double> a = default,
            b = default,
            c = default,
            d = default,
            e = default,
            f = default,
            g = default,
            h = default;
        foreach (var value in query)
        {
            var q = Vector256.Create(value);
            (a, b, c, d) = (
                AddSquare(a, column - q),
                AddSquare(b, Unsafe.Add(ref column, 1) - q),
                AddSquare(c, Unsafe.Add(ref column, 2) - q),
                AddSquare(d, Unsafe.Add(ref column, 3) - q)
            );
            (e, f, g, h) = (
                AddSquare(e, Unsafe.Add(ref column, 4) - q),
                AddSquare(f, Unsafe.Add(ref column, 5) - q),
                AddSquare(g, Unsafe.Add(ref column, 6) - q),
                AddSquare(h, Unsafe.Add(ref column, 7) - q)
            );
            column = ref Unsafe.Add(ref column, 8);
        }

        (distances[7], distances[6], distances[5], distances[4], distances[3], distances[2], distances[1], distances[0]) = (h, g, f, e, d, c, b, a);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> AddSquare(Vector256<double> sum, Vector256<double> value) => Vector256.MultiplyAddEstimate(value, value, sum);

    private void Build(ReadOnlySpan<double> values, double[] allKeys, int first, int end)
    {
        if (end - first == 1)
        {
            return;
        }

        var slots = (first * LeafSize)..Math.Min(end * LeafSize, Order.Length);
        Span<int> points = Order.AsSpan(slots);
        var keys = allKeys.AsSpan(slots);
        var feature = WidestFeature(values, points);
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = values[(points[i] * _width) + feature];
        }

        var middle = (first + end) / 2;
        var rank = (middle - first) * LeafSize;
        Select(keys, points, rank);
        _splits[middle] = new Split(feature, System.Numerics.Tensors.TensorPrimitives.Max<double>(keys[..rank]), keys[rank]);
        Build(values, allKeys, first, middle);
        Build(values, allKeys, middle, end);
    }

    /// <summary>The feature that varies most among a sample of the points.</summary>
    private int WidestFeature(ReadOnlySpan<double> values, ReadOnlySpan<int> points)
    {
        var (widest, mostSpread, step) = (0, -1.0, Math.Max(1, points.Length / 32));
        for (var j = 0; j < _width; j++)
        {
            double sum = 0,
                squares = 0,
                count = 0;
            for (var i = 0; i < points.Length; i += step, count++)
            {
                var value = values[(points[i] * _width) + j];
                (sum, squares) = (sum + value, squares + (value * value));
            }

            var spread = squares - (sum * sum / count);
            (widest, mostSpread) = spread > mostSpread ? (j, spread) : (widest, mostSpread);
        }

        return widest;
    }

    /// <summary>Quickselect: afterwards no key before the rank is larger than the one at it, and none after it is smaller.</summary>
    private static void Select(Span<double> keys, Span<int> points, int rank)
    {
        for (int low = 0, high = keys.Length - 1; low < high;)
        {
            var (pivot, i, j) = (keys[rank], low, high);
            while (i <= j)
            {
                while (keys[i] < pivot)
                {
                    i++;
                }

                while (keys[j] > pivot)
                {
                    j--;
                }

                if (i <= j)
                {
                    (keys[i], keys[j], points[i], points[j]) = (keys[j], keys[i], points[j], points[i]);
                    (i, j) = (i + 1, j - 1);
                }
            }

            (low, high) = (j < rank ? i : low, rank < i ? j : high);
        }
    }

    /// <summary>The split between two runs of leaves, stored at the number of the first leaf on its right.</summary>
    private readonly record struct Split(int Feature, double LeftMost, double RightLeast);
}
