namespace OracleFramework.Oracles.Ensemble;

/// <summary>Cuts a tree back from its leaves, keeping a branch only if its splits together beat the noise in its own rows.</summary>
internal static class Pruning
{
    // Imaginary rows at the whole tree's noise level, which steady that of a small node.
    private const double PriorRows = 20;

    /// <summary>Each split's squared t statistic. <paramref name="leaves"/> holds every row's leaf.</summary>
    public static double[] Statistics(GrownNode[] tree, ReadOnlySpan<int> rows, double[] targets, int[] leaves)
    {
        double[] squares = new double[tree.Length],
            statistics = new double[tree.Length];
        foreach (var row in rows)
        {
            squares[leaves[row]] += targets[row] * targets[row];
        }

        // The squares left within a node's two children.
        for (var i = tree.Length - 1; i >= 0; i--)
        {
            if (!tree[i].IsLeaf)
            {
                squares[i] = squares[tree[i].Left] + squares[tree[i].Left + 1];
                statistics[i] = squares[i] - (tree[i].Sum * tree[i].Mean) - tree[i].Gain(tree);
            }
        }

        var noise = Math.Max(1e-12, statistics[0] / tree[0].Rows);
        for (var i = 0; i < tree.Length; i++)
        {
            statistics[i] = tree[i].IsLeaf ? 0 : tree[i].Gain(tree) * (tree[i].Rows + PriorRows) / (statistics[i] + (PriorRows * noise));
        }

        return statistics;
    }

    /// <summary>Whether each split stays, when each must pay the given statistic.</summary>
    public static bool[] Kept(GrownNode[] tree, double[] statistics, double significance)
    {
        var surplus = new double[tree.Length];
        for (var i = tree.Length - 1; i >= 0; i--)
        {
            surplus[i] = tree[i].IsLeaf ? 0 : Math.Max(0, statistics[i] - significance + surplus[tree[i].Left] + surplus[tree[i].Left + 1]);
        }

        return Array.ConvertAll(surplus, value => value > 0);
    }

    /// <summary>The tree without the branches below the splits that go.</summary>
    public static GrownNode[] Cut(GrownNode[] tree, bool[] kept)
    {
        List<int> sources = [0];
        List<GrownNode> pruned = [];
        for (var i = 0; i < sources.Count; i++)
        {
            var node = tree[sources[i]];
            pruned.Add(kept[sources[i]] ? node with { Left = sources.Count } : GrownNode.Leaf(node.Sum, node.Rows, i));
            sources.AddRange(kept[sources[i]] ? [node.Left, node.Left + 1] : []);
        }

        return [.. pruned];
    }
}
