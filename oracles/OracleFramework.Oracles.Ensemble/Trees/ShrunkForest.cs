using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>
/// Deep trees on random halves of the rows. In place of pruning, each split's effect is shrunk by n/(n + λ), with n the rows it divides,
/// and λ is chosen by out-of-bag loss.
/// </summary>
internal static class ShrunkForest
{
    private const int Trees = 48;
    private const int MostDepth = 14;
    private const int MostRowsPerTree = 20_000;
    private static readonly double[] Shrinkages = [0, 6, 24, 100, 400];

    public static LearnerFit Fit(LearningTask task, BinnedFeatures features)
    {
        var grower = new TreeGrower(features, MostDepth, task.IsVariance ? 12 : 3);
        var (targets, leaves, random) = (task.Targets.ToArray(), new int[task.Rows], new RandomSource(task.Context.Seed, "forest"));
        var (sums, counts) = (Array.ConvertAll(Shrinkages, _ => new double[task.Rows]), new int[task.Rows]);
        var (trees, order, size) = (new GrownNode[Trees][], Array.Empty<int>(), Math.Min(task.Rows / 2, MostRowsPerTree));
        for (var t = 0; t < Trees; t++)
        {
            task.Context.Cancellation.ThrowIfCancellationRequested();

            // Trees come in pairs on opposite halves, so that every row is out of bag at least half the time.
            order = t % 2 == 0 ? random.Permutation(task.Rows) : [.. order.Reverse()];
            var tree = trees[t] = grower.Grow(order.AsSpan(0, size), targets);
            GrownNode.FindLeaves(tree, grower.Depth, features, leaves);
            var values = Array.ConvertAll(Shrinkages, shrinkage => Values(tree, shrinkage));
            foreach (var row in order.AsSpan(size))
            {
                counts[row]++;
                for (var s = 0; s < sums.Length; s++)
                {
                    sums[s][row] += values[s][leaves[row]];
                }
            }
        }

        var (best, heldOut) = sums.Select((own, s) => (Shrinkages[s], own.Select((sum, row) => sum / counts[row]).ToArray())).MinBy(choice => task.MeanLoss(choice.Item2));
        TreeNode[][] exported = [.. trees.Select(tree => (Tree: tree, Values: Values(tree, best))).Select(grown => features.Export(grown.Tree, leaf => grown.Values[leaf] / Trees))];
        return new LearnerFit(new TreeEnsemble(0, exported), $"forest (shrinkage {best})", () => heldOut) { NeverNegative = true };
    }

    private static double[] Values(GrownNode[] tree, double shrinkage)
    {
        var values = new double[tree.Length];
        values[0] = tree[0].Mean;
        for (var i = 0; i < tree.Length; i++)
        {
            for (var child = tree[i].Left; !tree[i].IsLeaf && child <= tree[i].Left + 1; child++)
            {
                values[child] = values[i] + ((tree[child].Mean - tree[i].Mean) * tree[i].Rows / (tree[i].Rows + shrinkage));
            }
        }

        return values;
    }
}
