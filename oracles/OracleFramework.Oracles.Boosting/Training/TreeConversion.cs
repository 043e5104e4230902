using Microsoft.ML.Trainers.FastTree;
using Microsoft.ML.Trainers.LightGbm;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>Copies ML.NET's trees into flat nodes that send every finite row to the same leaf.</summary>
internal static class TreeConversion
{
    /// <summary>The trees of a model whose score is a plain sum or average of them, with numeric splits only; otherwise null.</summary>
    public static TreeSum? Convert(object model) =>
        model switch
        {
            FastTreeRegressionModelParameters boosted => Convert(boosted.TrainedTreeEnsemble, averages: false),
            LightGbmRegressionModelParameters boosted => Convert(boosted.TrainedTreeEnsemble, averages: false),
            FastForestRegressionModelParameters forest => Convert(forest.TrainedTreeEnsemble, averages: true),
            _ => null,
        };

    /// <summary>The greatest double that rounds to a float at or below the threshold, since ML.NET rounds a feature before it compares.</summary>
    public static double Widen(float threshold)
    {
        var midpoint = ((double)threshold + MathF.BitIncrement(threshold)) / 2;
        return Math.Clamp((float)midpoint > threshold ? Math.BitDecrement(midpoint) : midpoint, double.MinValue, double.MaxValue);
    }

    private static TreeSum? Convert<T>(TreeEnsemble<T> ensemble, bool averages)
        where T : RegressionTreeBase =>
        ensemble.Trees.Any(tree => tree.CategoricalSplitFlags.Contains(true))
            ? null
            : new TreeSum(
                ensemble.Bias,
                [.. ensemble.Trees.Select((tree, i) => Flatten(tree, ensemble.TreeWeights[i] / (averages ? ensemble.Trees.Count : 1)))]
            );

    private static TreeNode[] Flatten(RegressionTreeBase tree, double weight)
    {
        // ML.NET numbers splits from 0 and leaves from ~0. Going breadth first puts each pair of children side by side.
        var nodes = new TreeNode[(2 * tree.NumberOfNodes) + 1];
        var sources = new int[nodes.Length];
        sources[0] = tree.NumberOfNodes > 0 ? 0 : ~0;
        for (int i = 0, next = 1; i < nodes.Length; i++)
        {
            var source = sources[i];
            if (source < 0)
            {
                nodes[i] = TreeNode.Leaf(weight * tree.LeafValues[~source]);
                continue;
            }

            nodes[i] = new TreeNode(tree.NumericalSplitFeatureIndexes[source], Widen(tree.NumericalSplitThresholds[source]), next);
            sources[next++] = tree.LeftChild[source];
            sources[next++] = tree.RightChild[source];
        }

        return nodes;
    }
}
