using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>Grows least-squares trees from histograms of (sum, count). One thread's workspace.</summary>
internal sealed class TreeGrower(BinnedFeatures features, int mostDepth, int leastLeaf)
{
    private const int Coarse = BinnedFeatures.CoarseBins;

    // A later split must be better by this factor, so that round-off never chooses between two that part the rows alike.
    private const double Clearly = 1 + 1e-5;
    private const double LeastGain = 1e-12;

    private readonly List<GrownNode> _nodes = [];
    private readonly Vector128<double>[]?[] _histograms = new Vector128<double>[mostDepth + 1][];
    private readonly Vector128<double>[] _fine = new Vector128<double>[2 << features.FineBits];
    private double[] _targets = [];
    private int[] _spare = [];

    /// <summary>Says whether a split may use the next feature. Null offers them all.</summary>
    public Func<bool>? Offers { get; init; }

    /// <summary>The depth of the last tree.</summary>
    public int Depth { get; private set; }

    /// <summary>Fits the targets of the given rows, and reorders those.</summary>
    public GrownNode[] Grow(Span<int> rows, double[] targets)
    {
        (_targets, Depth) = (targets, 0);
        _spare = _spare.Length < rows.Length ? new int[2 * rows.Length] : _spare;
        var total = Vector128<double>.Zero;
        foreach (var bin in Count(rows, 0).AsSpan(0, Coarse))
        {
            total += bin;
        }

        _nodes.Clear();
        _nodes.Add(GrownNode.Leaf(total[0], rows.Length, 0));
        Split(0, rows, 0, 0);
        return [.. _nodes];
    }

    /// <summary>The best of a run of bins to split after, given what lies to their left. Gain is the fall in squared error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(ReadOnlySpan<Vector128<double>> bins, Vector128<double> left, GrownNode node, int feature, ref Choice best)
    {
        double mean = node.Mean,
            rows = node.Rows,
            least = leastLeaf,
            most = rows - leastLeaf,
            toBeat = best.Gain * Clearly / rows;
        for (var bin = 0; bin < bins.Length; bin++)
        {
            left += bins[bin];
            double count = left[1],
                excess = left[0] - (mean * count),
                spread = count * (rows - count);
            if (excess * excess > toBeat * spread && count >= least && count <= most)
            {
                best = new Choice(excess * excess * rows / spread, feature, bin, left);
                toBeat = best.Gain * Clearly / rows;
            }
        }
    }

    /// <summary>Splits a node whose histogram is in the given slot. The smaller child is counted afresh, and the larger keeps the rest.</summary>
    private void Split(int position, Span<int> rows, int depth, int slot)
    {
        var (node, histogram) = (_nodes[position], _histograms[slot]!);
        var best = new Choice(LeastGain, -1, 0, default);
        for (var feature = 0; feature < features.Width; feature++)
        {
            if (Offers?.Invoke() != false)
            {
                Scan(histogram.AsSpan(feature * Coarse, features.UsedCoarseBins[feature] - 1), default, node, feature, ref best);
            }
        }

        if (best.Feature < 0)
        {
            return;
        }

        best = features.HasFineBins[best.Feature] ? Refine(best, rows, node, histogram) : best with { Bin = best.Bin << features.FineBits };
        int leftRows = Partition(rows, best.Feature, best.Bin),
            left = _nodes.Count;
        _nodes[position] = node with { Feature = best.Feature, Bin = best.Bin, Left = left };
        _nodes.Add(GrownNode.Leaf(best.Left[0], leftRows, left));
        _nodes.Add(GrownNode.Leaf(node.Sum - best.Left[0], rows.Length - leftRows, left + 1));
        Depth = Math.Max(Depth, depth + 1);

        var leftIsSmaller = 2 * leftRows < rows.Length;
        Span<int> smaller = leftIsSmaller ? rows[..leftRows] : rows[leftRows..],
            larger = leftIsSmaller ? rows[leftRows..] : rows[..leftRows];
        if (depth + 1 < mostDepth && larger.Length >= 2 * leastLeaf)
        {
            var all = MemoryMarshal.Cast<Vector128<double>, double>(histogram.AsSpan());
            System.Numerics.Tensors.TensorPrimitives.Subtract(
                all,
                MemoryMarshal.Cast<Vector128<double>, double>(Count(smaller, slot + 1).AsSpan()),
                all
            );
            if (smaller.Length >= 2 * leastLeaf)
            {
                Split(leftIsSmaller ? left : left + 1, smaller, depth + 1, slot + 1);
            }

            Split(leftIsSmaller ? left + 1 : left, larger, depth + 1, slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Choice Refine(Choice coarse, ReadOnlySpan<int> rows, GrownNode node, Vector128<double>[] histogram)
    {
        var (bins, width, first, fine, near, count) = (features.Bins, features.Width, coarse.Bin << features.FineBits, _fine, _spare, 0);
        foreach (var row in rows)
        {
            near[count] = row;
            count += (uint)(bins[(row * width) + coarse.Feature] - first) < (uint)fine.Length ? 1 : 0;
        }

        Array.Clear(fine);
        foreach (var row in near.AsSpan(0, count))
        {
            fine[bins[(row * width) + coarse.Feature] - first] += Vector128.Create(_targets[row], 1);
        }

        var best = coarse with { Bin = (1 << features.FineBits) - 1 };
        Scan(fine, coarse.Left - histogram[(coarse.Feature * Coarse) + coarse.Bin], node, coarse.Feature, ref best);

        // Put the threshold in the middle of any gap between this node's rows.
        int last = best.Bin,
            next = best.Bin + 1;
        while (last > 0 && fine[last][1] == 0)
        {
            last--;
        }

        while (next < fine.Length && fine[next][1] == 0)
        {
            next++;
        }

        return best with
        {
            Bin = first + ((last + next - 1) / 2),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partition(Span<int> rows, int feature, int bin)
    {
        var (bins, width, spare, left, right) = (features.Bins, features.Width, _spare, 0, 0);
        foreach (var row in rows)
        {
            var goesLeft = bins[(row * width) + feature] <= bin ? 1 : 0;
            rows[left] = spare[right] = row;
            (left, right) = (left + goesLeft, right + 1 - goesLeft);
        }

        spare.AsSpan(0, right).CopyTo(rows[left..]);
        return left;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector128<double>[] Count(ReadOnlySpan<int> rows, int slot)
    {
        var (width, fineBits) = (features.Width, features.FineBits);
        var histogram = _histograms[slot] ??= new Vector128<double>[width * Coarse];
        Array.Clear(histogram);
        foreach (var row in rows)
        {
            var entry = Vector128.Create(_targets[row], 1);
            ref var own = ref histogram[0];
            foreach (var bin in features.Bins.AsSpan(row * width, width))
            {
                Unsafe.Add(ref own, bin >> fineBits) += entry;
                own = ref Unsafe.Add(ref own, Coarse);
            }
        }

        return histogram;
    }

    private readonly record struct Choice(double Gain, int Feature, int Bin, Vector128<double> Left);
}
