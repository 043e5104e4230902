using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>Deep trees on subsamples, grown once and then either shrunk or pruned, by an amount chosen by out-of-bag loss.</summary>
internal sealed class Forest
{
    private const int Trees = 32;
    private const int Parts = 4;
    private const int MostDepth = 14;
    private const int MostRowsPerTree = 20_000;
    private const double SoftFeatureShare = 1.0 / 3;
    private const double LeastSoftFeatures = 3;
    private static readonly double[] Shrinkages = [0, 6, 24, 100, 400];
    private static readonly double[] Significances = [8, 12, 20];

    private readonly LearningTask _task;
    private readonly BinnedFeatures _features;
    private readonly List<(GrownNode[] Nodes, double[] Statistics, int[] OutOfBag, int[] Leaves)> _trees = [];

    public Forest(LearningTask task, BinnedFeatures features)
        : this(task, features, _ => new TreeGrower(features, MostDepth, task.IsVariance ? 10 : 3)) { }

    private Forest(LearningTask task, BinnedFeatures features, Func<RandomSource, TreeGrower> growerOf)
    {
        (_task, _features) = (task, features);
        var (targets, leaves, random) = (task.Targets.ToArray(), new int[task.Rows], new RandomSource(task.Context.Seed, "forest"));
        var grower = growerOf(random);
        for (var round = 0; round < Trees / Parts; round++)
        {
            // Each round leaves every row out of exactly one tree.
            var order = random.Permutation(task.Rows);
            for (var part = 0; part < Parts; part++)
            {
                task.Context.Cancellation.ThrowIfCancellationRequested();
                var outOfBag = (part * task.Rows / Parts)..((part + 1) * task.Rows / Parts);
                int[] rows = [.. order.Skip(outOfBag.End.Value).Concat(order.Take(outOfBag.Start.Value)).Take(MostRowsPerTree)];
                var nodes = grower.Grow(rows, targets);
                GrownNode.FindLeaves(nodes, grower.Depth, features, leaves);
                _trees.Add(
                    (nodes, Pruning.Statistics(nodes, rows, targets, leaves), order[outOfBag], Array.ConvertAll(order[outOfBag], row => leaves[row]))
                );
            }
        }
    }

    /// <summary>Leaves of √m rows, and splits among a random part of the features. Nothing is tuned, so a few wild rows cannot mistune it.</summary>
    public static LearnerFit Soft(LearningTask task)
    {
        var features = new BinnedFeatures(task.Features, task.Context);
        var share = Math.Max(SoftFeatureShare, LeastSoftFeatures / features.Width);
        TreeGrower Grower(RandomSource random) => new(features, MostDepth, (int)Math.Sqrt(task.Rows)) { Offers = () => random.NextDouble() < share };
        return new Forest(task, features, Grower).ShrunkBy([0]);
    }

    public LearnerFit Shrunk() => ShrunkBy(Shrinkages);

    public LearnerFit Pruned() =>
        Best("pruned forest", Significances, (nodes, statistics, significance) =>
            Array.ConvertAll(Pruning.Kept(nodes, statistics, significance), kept => kept ? 1.0 : 0)
        );

    /// <summary>Each node's prediction, when each split has the given share of its effect. A share of 0 ends the branch.</summary>
    private static double[] Values(GrownNode[] nodes, double[] shares)
    {
        var values = new double[nodes.Length];
        values[0] = nodes[0].Mean;
        for (var i = 0; i < nodes.Length; i++)
        {
            for (var child = nodes[i].Left; !nodes[i].IsLeaf && child <= nodes[i].Left + 1; child++)
            {
                values[child] = values[i] + (shares[i] * (nodes[child].Mean - nodes[i].Mean));
                shares[child] = shares[i] > 0 ? shares[child] : 0;
            }
        }

        return values;
    }

    /// <summary>Each split's effect is multiplied by n/(n + λ), with n the rows it divides.</summary>
    private LearnerFit ShrunkBy(double[] shrinkages) =>
        Best("forest", shrinkages, (nodes, _, shrinkage) => Array.ConvertAll(nodes, node => node.IsLeaf ? 0 : node.Rows / (node.Rows + shrinkage)));

    private LearnerFit Best(string name, double[] amounts, Func<GrownNode[], double[], double, double[]> sharesOf)
    {
        double[] OutOfBag(double amount)
        {
            var heldOut = new double[_task.Rows];
            foreach (var (nodes, statistics, rows, leaves) in _trees)
            {
                var values = Values(nodes, sharesOf(nodes, statistics, amount));
                for (var i = 0; i < rows.Length; i++)
                {
                    heldOut[rows[i]] += values[leaves[i]] * Parts / Trees;
                }
            }

            return heldOut;
        }

        var (best, heldOut) = amounts
            .Select(amount => (Amount: amount, HeldOut: OutOfBag(amount)))
            .MinBy(choice => (float)_task.MeanLoss(choice.HeldOut));
        TreeNode[] Export(GrownNode[] nodes, double[] shares)
        {
            var values = Values(nodes, shares);
            var kept = Pruning.Cut(
                [.. nodes.Select((node, i) => node with { Sum = values[i], Rows = Trees })],
                Array.ConvertAll(shares, share => share > 0)
            );
            return _features.Export(kept, leaf => kept[leaf].Mean);
        }

        return new LearnerFit(
            new TreeEnsemble(0, [.. _trees.Select(tree => Export(tree.Nodes, sharesOf(tree.Nodes, tree.Statistics, best)))]),
            name,
            () => heldOut
        )
        {
            NeverNegative = true,
        };
    }
}
