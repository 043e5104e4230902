using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>
/// Gradient boosting in managed code, free of ML.NET's start-up cost and process-wide lock. One model for each fold is grown in step,
/// their held-out loss picks the number of trees, and their average is the result. A variance is boosted as ln σ² under a gamma loss.
/// </summary>
internal sealed class BoostedTrees
{
    private const int RoundsAtOnce = 5;
    private const int MostRowsPerTree = 60_000;

    // Imaginary rows with no gradient in every leaf.
    private const double LeafRidge = 3;

    private readonly LearningTask _task;
    private readonly BinnedFeatures _features;
    private readonly BoostingPlan _plan;
    private readonly Fold[] _folds;

    private BoostedTrees(LearningTask task, BinnedFeatures features, BoostingPlan plan)
    {
        (_task, _features, _plan) = (task, features, plan);
        var leastLeaf = Math.Clamp(task.Rows / 20, 3, task.IsVariance ? 20 : 6);
        var folds =
            task.Rows > 50_000 ? 2
            : task.Rows is < 600 or > 10_000 ? Math.Min(5, plan.Folds)
            : plan.Folds;
        _folds =
        [
            .. Enumerable
                .Range(0, folds)
                .Select(fold => new Fold(
                    new TreeGrower(features, plan.Depth, leastLeaf),
                    new RandomSource(task.Context.Seed, "boosting", fold),
                    [.. Enumerable.Range(0, task.Rows).Where(row => row % folds != fold)],
                    [.. Enumerable.Repeat(task.IsVariance ? 1.0 : 0, task.Rows)]
                )),
        ];
    }

    /// <summary>Boosts, and adds each feature's gain in the trees kept to <paramref name="gains"/>.</summary>
    public static LearnerFit Fit(LearningTask task, BinnedFeatures features, BoostingPlan plan, double[]? gains = null)
    {
        var boosting = new BoostedTrees(task, features, plan);
        var (rounds, heldOut) = boosting.Run(plan.Rounds);
        var trees = boosting._folds.SelectMany(fold => fold.Trees.Take(rounds)).ToArray();
        foreach (
            var (tree, node) in gains is null
                ? []
                : trees.SelectMany(tree => tree.Where(node => !node.IsLeaf && node.Rows > 0).Select(node => (tree, node)))
        )
        {
            gains![node.Feature] += node.Gain(tree);
        }

        IRegressor regressor = new TreeEnsemble(
            0,
            [.. trees.Select(tree => features.Export(tree, leaf => boosting.Step(tree[leaf]) / boosting._folds.Length))]
        );
        return new LearnerFit(
            task.IsVariance ? new ExponentialRegressor(regressor) : regressor,
            $"{(plan.Significance > 0 ? "pruned " : "")}trees ({rounds} of depth {plan.Depth})",
            () => heldOut
        )
        {
            NeverNegative = true,
        };
    }

    private double Step(GrownNode leaf) => _plan.LearningRate * leaf.Sum / (leaf.Rows + LeafRidge);

    private (int Rounds, double[] HeldOut) Run(int? fixedRounds)
    {
        var context = _task.Rows < 5000 ? _task.Context with { Threads = 1 } : _task.Context;
        double[] best = HeldOut();
        var (bestRounds, bestLoss) = (0, _task.MeanLoss(best));
        for (var rounds = 0; rounds < (fixedRounds ?? Math.Min(_plan.MostRounds, (1.3 * bestRounds) + Math.Clamp(_plan.Patience / _plan.LearningRate, 3, 50)));)
        {
            var more = Math.Min(RoundsAtOnce, (fixedRounds ?? int.MaxValue) - rounds);
            context.For(_folds.Length, fold => Grow(fold, more));
            rounds += more;
            var heldOut = HeldOut();
            if (_task.MeanLoss(heldOut) is var loss && (fixedRounds is not null || loss < (bestLoss * (1 - 1e-4)) - 1e-9))
            {
                (best, bestRounds, bestLoss) = (heldOut, rounds, loss);
            }
        }

        return (bestRounds, best);
    }

    private double[] HeldOut()
    {
        var heldOut = new double[_task.Rows];
        for (var row = 0; row < heldOut.Length; row++)
        {
            heldOut[row] = _folds[row % _folds.Length].Predictions[row];
        }

        return heldOut;
    }

    private void Grow(int index, int rounds)
    {
        var fold = _folds[index];
        var targets = _task.Targets.Span;
        var (share, cap) = (Math.Min(_plan.RowShare, (double)MostRowsPerTree / fold.Training.Length), Math.Max(10, Math.Sqrt(targets.Length)));
        var (isVariance, predictions, gradients, leaves) = (_task.IsVariance, fold.Predictions, fold.Gradients, fold.Leaves);
        for (var round = 0; round < rounds; round++)
        {
            var (count, sample, random) = (0, fold.Sample, fold.Random);
            foreach (var row in fold.Training)
            {
                sample[count] = row;
                count += (share >= 1 || random.NextDouble() < share) ? 1 : 0;
            }

            count = Math.Max(count, 1);
            foreach (var row in sample.AsSpan(0, count))
            {
                gradients[row] = isVariance ? double.MinNative(targets[row] / predictions[row], cap) - 1 : targets[row] - predictions[row];
            }

            var tree = NextTree(fold, sample.AsSpan(0, count));
            fold.Trees.Add(tree);
            var changes = Array.ConvertAll(tree, node => _task.IsVariance ? Math.Exp(Step(node)) : Step(node));
            for (var row = 0; row < targets.Length; row++)
            {
                predictions[row] = isVariance ? predictions[row] * changes[leaves[row]] : predictions[row] + changes[leaves[row]];
            }
        }
    }

    /// <summary>Grows a tree and finds every row's leaf. When no split is clear any more, an earlier tree's leaves are fitted again, to finish its step.</summary>
    private GrownNode[] NextTree(Fold fold, Span<int> rows)
    {
        var tree = fold.Grower.Grow(rows, fold.Gradients);
        if (_plan.Significance > 0)
        {
            GrownNode.FindLeaves(tree, fold.Grower.Depth, _features, fold.Leaves);
            tree = Pruning.Cut(tree, Pruning.Kept(tree, Pruning.Statistics(tree, rows, fold.Gradients, fold.Leaves), _plan.Significance));
        }

        if (tree.Length > 1 || fold.Trees.Count == 0)
        {
            GrownNode.FindLeaves(tree, _plan.Depth, _features, fold.Leaves);
            return tree;
        }

        tree = Array.ConvertAll(fold.Trees[fold.Refits++ % fold.Trees.Count], node => node with { Sum = 0, Rows = 0 });
        GrownNode.FindLeaves(tree, _plan.Depth, _features, fold.Leaves);
        foreach (var row in rows)
        {
            ref var leaf = ref tree[fold.Leaves[row]];
            leaf = leaf with { Sum = leaf.Sum + fold.Gradients[row], Rows = leaf.Rows + 1 };
        }

        return tree;
    }

    private sealed class Fold(TreeGrower grower, RandomSource random, int[] training, double[] predictions)
    {
        public TreeGrower Grower => grower;

        public RandomSource Random => random;

        public int[] Training => training;

        public double[] Predictions { get; } = predictions;

        public double[] Gradients { get; } = new double[predictions.Length];

        public int[] Sample { get; } = new int[predictions.Length];

        public int[] Leaves { get; } = new int[predictions.Length];

        public List<GrownNode[]> Trees { get; } = [];

        public int Refits { get; set; }
    }
}
