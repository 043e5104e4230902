using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>
/// Features as quantile bins on two levels. A split is found among 32 coarse bins, which is quick, and then placed
/// among the fine bins on either side of it, so that a step is located almost to the row.
/// </summary>
internal sealed class BinnedFeatures
{
    public const int CoarseBins = 32;
    private const int MostFineBits = 6;
    private const int LeastRowsForQuantiles = 4096;
    private const int MostRowsForQuantiles = 50_000;
    private const int RowsPerQuantileRow = 8;

    // For each feature and fine bin, a threshold between it and the next occupied bin.
    private readonly double[][] _thresholds;

    public BinnedFeatures(FeatureMatrix features, RunContext context)
    {
        (Width, Bins, _thresholds) = (features.Columns, new ushort[features.Rows * features.Columns], new double[features.Columns][]);
        (UsedCoarseBins, HasFineBins) = (new int[Width], new bool[Width]);
        FineBits = Math.Clamp((int)Math.Ceiling(Math.Log2((double)features.Rows / CoarseBins)), 0, MostFineBits);
        context.For(Width, feature => Bin(features, feature));
    }

    public int Width { get; }

    /// <summary>A coarse bin has 2 to this power fine ones: no more than the rows can fill.</summary>
    public int FineBits { get; }

    /// <summary>Each row's fine bins, row by row. The coarse bin is the high bits.</summary>
    public ushort[] Bins { get; }

    public int[] UsedCoarseBins { get; }

    /// <summary>False for a feature with so few values that each has a coarse bin to itself.</summary>
    public bool[] HasFineBins { get; }

    /// <summary>A grown tree with its thresholds in the features' units, and each leaf's value.</summary>
    public TreeNode[] Export(GrownNode[] tree, Func<int, double> valueOfLeaf) =>
        [
            .. tree.Select(
                (node, i) => node.IsLeaf ? TreeNode.Leaf(valueOfLeaf(i)) : new TreeNode(node.Feature, _thresholds[node.Feature][node.Bin], node.Left)
            ),
        ];

    /// <summary>Enough values to place the bins. A 0/1 feature needs no sort, and keeps a level however rare it is.</summary>
    private static double[] SortedSample(double[] column)
    {
        var (least, most) = (TensorPrimitives.Min<double>(column), TensorPrimitives.Max<double>(column));
        if (!Array.Exists(column, value => value != least && value != most))
        {
            return [least, most];
        }

        var sample = column[..Math.Min(column.Length, Math.Clamp(column.Length / RowsPerQuantileRow, LeastRowsForQuantiles, MostRowsForQuantiles))];
        Array.Sort(sample);
        (sample[0], sample[^1]) = (least, most);
        return sample;
    }

    private void Bin(FeatureMatrix features, int feature)
    {
        var column = features.Column(feature);
        var sorted = SortedSample(column);
        var ends = Enumerable.Range(0, sorted.Length).Where(i => i == sorted.Length - 1 || sorted[i] < sorted[i + 1]).ToArray();
        HasFineBins[feature] = ends.Length > CoarseBins;
        List<double> cuts = [];
        List<int> bins = [];
        for (var value = 0; value < ends.Length; value++)
        {
            var middleRank = (ends[value] + (value > 0 ? ends[value - 1] + 1 : 0)) / 2;
            var bin = HasFineBins[feature] ? (int)((long)middleRank * (CoarseBins << FineBits) / sorted.Length) : value << FineBits;
            if (value == 0 || bin > bins[^1])
            {
                bins.Add(bin);

                // Off the midpoint, where on a regular grid round-off would decide the side of an unseen value.
                cuts.AddRange(value > 0 ? [double.Lerp(sorted[ends[value - 1]], sorted[ends[value]], 0.4999)] : []);
            }
        }

        UsedCoarseBins[feature] = (bins[^1] >> FineBits) + 1;
        _thresholds[feature] = new double[CoarseBins << FineBits];
        for (var cut = 0; cut < cuts.Count; cut++)
        {
            _thresholds[feature].AsSpan(bins[cut]..bins[cut + 1]).Fill(cuts[cut]);
        }

        // A branch-free search: the cuts are padded with infinity to one less than a power of two.
        var padded = new double[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)cuts.Count + 1)];
        Array.Fill(padded, double.PositiveInfinity);
        cuts.CopyTo(padded);
        Place(feature, column, padded, [.. bins]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int feature, double[] column, double[] padded, int[] bins)
    {
        for (var row = 0; row < column.Length; row++)
        {
            var below = 0;
            for (var step = padded.Length / 2; step > 0; step /= 2)
            {
                below += step & -(column[row] > padded[below + step - 1] ? 1 : 0);
            }

            Bins[(row * Width) + feature] = (ushort)bins[below];
        }
    }
}
