using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>One thread's workspace for a <see cref="KernelRegressor"/>: finds the points near a query and fits to them.</summary>
internal sealed class KernelWindow(KernelRegressor model) : IDisposable
{
    // Points whose weight is below e^−16 of the nearest one's may be skipped.
    private const double NegligibleExponent = 16;
    private const int LeafVectors = LeafColumns.VectorsInColumn;
    private const int LeavesAtOnce = 16;

    // A spare cache line, since rows a power of two apart would compete for the same cache sets.
    private const int Stride = (LeavesAtOnce * LeafVectors) + 2;

    // A fraction of one imaginary row, a bandwidth away, that pulls each slope to 0 where data is thin.
    private const double SlopeRidge = 0.25;

    private readonly double[] _distances = ArrayPool<double>.Shared.Rent(model.Counts.Length);
    private readonly int[] _leaves = ArrayPool<int>.Shared.Rent(model.Counts.Length / KdTree.LeafSize);
    private readonly GroupSearch? _groups = model.Index.NewGroupSearch();

    // Rows: the constant 1, each slope feature's offset from the query, the target; then the weights, and scratch.
    private readonly Vector256<float>[] _rows = new Vector256<float>[(model.SlopeFeatures.Length + 4) * Stride];
    private readonly Matrix _moments = new(model.SlopeFeatures.Length + 2, model.SlopeFeatures.Length + 2);
    private readonly float[] _centre = new float[model.SlopeFeatures.Length];

    public double Predict(ReadOnlySpan<double> query, OwnPoint? own = null)
    {
        var exponentScale = 0.5 / (model.Bandwidth * model.Bandwidth);
        var gatherer = new Gatherer(_distances, _leaves, NegligibleExponent / exponentScale, own is { OtherRows: 0 } alone ? alone.Slot : -1);
        if (_groups is null)
        {
            model.Index.Points.Tree.Search(query, ref gatherer);
        }
        else
        {
            _groups.Search(query, own?.Slot ?? -1, ref gatherer);
        }

        for (var j = 0; j < _centre.Length; j++)
        {
            // Slopes are not followed beyond the training range.
            _centre[j] = (float)Math.Clamp(query[model.SlopeFeatures[j]], model.Ranges[j].Least, model.Ranges[j].Most);
        }

        _moments.Clear();
        for (var first = 0; first < gatherer.Count; first += LeavesAtOnce)
        {
            var count = Math.Min(LeavesAtOnce, gatherer.Count - first);
            Fill(first, count, gatherer.Nearest, exponentScale, own);
            Accumulate(count * LeafVectors);
        }

        return Solve();
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(_distances);
        ArrayPool<int>.Shared.Return(_leaves);
        _moments.Dispose();
    }

    /// <summary>e^−x for x ≥ 0, to about one part in a million, and 0 far out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Decay(Vector256<float> x)
    {
        var cutoff = Vector256.Create(40f);
        var power = Vector256.MinNative(x, cutoff) * -1.442695041f;
        var whole = Vector256.Round(power);
        var f = power - whole;
        var series = Vector256.MultiplyAddEstimate(f, Vector256.Create(1.540353e-4f), Vector256.Create(1.333356e-3f));
        series = Vector256.MultiplyAddEstimate(f, series, Vector256.Create(9.618129e-3f));
        series = Vector256.MultiplyAddEstimate(f, series, Vector256.Create(5.550411e-2f));
        series = Vector256.MultiplyAddEstimate(f, series, Vector256.Create(0.2402265f));
        series = Vector256.MultiplyAddEstimate(f, series, Vector256.Create(0.6931472f));
        series = Vector256.MultiplyAddEstimate(f, series, Vector256<float>.One);
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(whole) << 23)).AsSingle() & Vector256.LessThan(x, cutoff);
    }

    private static ReadOnlySpan<Vector256<float>> Leaf(float[] values, int leaf) =>
        MemoryMarshal.Cast<float, Vector256<float>>(values.AsSpan(leaf * KdTree.LeafSize, KdTree.LeafSize));

    private Span<Vector256<float>> Row(int row) => _rows.AsSpan(row * Stride, Stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int first, int count, double nearest, double exponentScale, OwnPoint? own)
    {
        Span<Vector256<float>> targets = Row(_centre.Length + 1),
            weights = Row(_centre.Length + 2);
        var distances = MemoryMarshal.Cast<double, Vector256<double>>(_distances.AsSpan(first * KdTree.LeafSize));
        var (origin, centres, features) = (Vector256.Create(nearest), _centre, model.SlopeFeatures);
        var rows = _rows.AsSpan();
        for (var i = 0; i < count; i++)
        {
            var leaf = _leaves[first + i];
            ReadOnlySpan<Vector256<float>> counts = Leaf(model.Counts, leaf),
                means = Leaf(model.Means, leaf);
            for (int v = 0, at = i * LeafVectors; v < LeafVectors; v++, at++)
            {
                weights[at] =
                    counts[v]
                    * Decay(Vector256.Narrow((distances[2 * at] - origin) * exponentScale, (distances[(2 * at) + 1] - origin) * exponentScale));
                targets[at] = means[v];
            }

            var columns = model.Index.Columns[leaf];
            for (var j = 0; j < centres.Length; j++)
            {
                var centre = Vector256.Create(centres[j]);
                var source = columns.Slice(features[j] * LeafVectors, LeafVectors);
                var offsets = rows.Slice(((j + 1) * Stride) + (i * LeafVectors), LeafVectors);
                (offsets[3], offsets[2], offsets[1], offsets[0]) = (source[3] - centre, source[2] - centre, source[1] - centre, source[0] - centre);
            }

            if (own is { } point && point.Slot / KdTree.LeafSize == leaf)
            {
                var at = (i * KdTree.LeafSize) + (point.Slot % KdTree.LeafSize);
                MemoryMarshal.Cast<Vector256<float>, float>(weights)[at] *= point.OtherRows / model.Counts[point.Slot];
                MemoryMarshal.Cast<Vector256<float>, float>(targets)[at] = point.OthersMean;
            }
        }
    }

    /// <summary>Adds the weighted products of the rows to the upper triangle of the moments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(int length)
    {
        var terms = _centre.Length + 2;
        Span<Vector256<float>> weights = Row(terms)[..length],
            weighted = Row(terms + 1)[..length];
        Row(0)[..length].Fill(Vector256<float>.One);
        for (var a = 0; a < terms - 1; a++)
        {
            var left = Row(a)[..length];
            for (var i = 0; i < weighted.Length; i++)
            {
                weighted[i] = weights[i] * left[i];
            }

            var moments = _moments.Row(a);
            var b = a;
            for (; b + 3 <= terms; b += 3)
            {
                RowProducts.AddThree(weighted, _rows.AsSpan(b * Stride), Stride, moments[b..]);
            }

            for (; b < terms; b++)
            {
                moments[b] += RowProducts.One(weighted, Row(b));
            }
        }
    }

    /// <summary>The intercept of the weighted least-squares fit, by eliminating the slopes one at a time.</summary>
    private double Solve()
    {
        var (m, target) = (_moments, _centre.Length + 1);
        var ridge = SlopeRidge * Math.Min(1, model.Bandwidth * model.Bandwidth);
        for (var j = 1; j < target; j++)
        {
            // The relative part covers single-precision round-off in collinear features.
            m[j, j] += ridge + (2e-5 * m[j, j]);
        }

        for (var pivot = target - 1; pivot > 0; pivot--)
        {
            for (var a = 0; a < pivot; a++)
            {
                var factor = m[a, pivot] / m[pivot, pivot];
                for (var b = a; b < pivot; b++)
                {
                    m[a, b] -= factor * m[b, pivot];
                }

                m[a, target] -= factor * m[pivot, target];
            }
        }

        return m[0, target] / m[0, 0];
    }

    /// <summary>The point that holds the query's own row, as it is without that row.</summary>
    public readonly record struct OwnPoint(int Slot, float OtherRows, float OthersMean);

    private struct Gatherer(double[] kept, int[] leaves, double reach, int skippedSlot) : ILeafVisitor
    {
        public int Count { get; private set; }

        public double Nearest { get; private set; } = double.PositiveInfinity;

        public readonly double Limit => Nearest + reach;

        public void Visit(int leaf, Span<double> distances)
        {
            if ((uint)(skippedSlot - (leaf * KdTree.LeafSize)) < KdTree.LeafSize)
            {
                distances[skippedSlot % KdTree.LeafSize] = double.PositiveInfinity;
            }

            var source = MemoryMarshal.Cast<double, Vector256<double>>(distances);
            var destination = MemoryMarshal.Cast<double, Vector256<double>>(kept.AsSpan(Count * KdTree.LeafSize, KdTree.LeafSize));
            var least = source[0];
            for (var i = 0; i < source.Length; i++)
            {
                least = Vector256.MinNative(least, destination[i] = source[i]);
            }

            var pair = Vector128.MinNative(least.GetLower(), least.GetUpper());
            var nearest = double.MinNative(pair[0], pair[1]);
            Nearest = double.MinNative(Nearest, nearest);
            leaves[Count] = leaf;
            Count += nearest <= Limit ? 1 : 0;
        }
    }
}
