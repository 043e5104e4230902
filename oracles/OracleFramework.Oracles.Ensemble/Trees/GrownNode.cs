using System.Runtime.CompilerServices;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>A node of a tree on binned features, with the total and count of its training rows. Rows at or below the bin go left.</summary>
internal readonly record struct GrownNode(double Sum, int Rows, int Feature, int Bin, int Left)
{
    public bool IsLeaf => Bin == int.MaxValue;

    public double Mean => Sum / Rows;

    /// <summary>The fall in squared error from this split.</summary>
    public double Gain(GrownNode[] tree) => (tree[Left].Sum * tree[Left].Mean) + (tree[Left + 1].Sum * tree[Left + 1].Mean) - (Sum * Mean);

    /// <summary>A leaf leads to itself, so that every row can take the same number of steps without branching.</summary>
    public static GrownNode Leaf(double sum, int rows, int position) => new(sum, rows, 0, int.MaxValue, position);

    /// <summary>Writes the leaf of every row, going level by level so that the rows' loads overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FindLeaves(GrownNode[] tree, int depth, BinnedFeatures features, int[] leaves)
    {
        const int BlockRows = 1024;
        var width = features.Width;
        for (var start = 0; start < leaves.Length; start += BlockRows)
        {
            var block = leaves.AsSpan(start, Math.Min(BlockRows, leaves.Length - start));
            var bins = features.Bins.AsSpan(start * width);
            block.Clear();
            for (var level = 0; level < depth; level++)
            {
                for (var row = 0; row < block.Length; row++)
                {
                    ref var node = ref tree[block[row]];
                    block[row] = node.Left + (bins[(row * width) + node.Feature] > node.Bin ? 1 : 0);
                }
            }
        }
    }
}
