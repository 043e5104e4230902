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
    private const double RowShare = 0.7;

    // Imaginary rows with no gradient in every leaf.
    private const double LeafRidge = 3;

    private readonly LearningTask _task;
    private readonly BinnedFeatures _features;
    private readonly double _learningRate;
    private readonly Fold[] _folds;

    private BoostedTrees(LearningTask task, BinnedFeatures features, int depth, double learningRate)
    {
        (_task, _features, _learningRate) = (task, features, learningRate);
        var leastLeaf = Math.Clamp(task.Rows / 20, 3, task.IsVariance ? 20 : 6);
        var folds = task.Rows <= 50_000 ? 5 : 2;
        _folds = [.. Enumerable.Range(0, folds).Select(fold => new Fold(
            new TreeGrower(features, depth, leastLeaf),
            new RandomSource(task.Context.Seed, "boosting", fold),
            [.. Enumerable.Range(0, task.Rows).Where(row => row % folds != fold)],
            [.. Enumerable.Repeat(task.IsVariance ? 1.0 : 0, task.Rows)]))];
    }

    /// <summary>Boosts, and adds each feature's gain in the trees kept to <paramref name="gains"/>.</summary>
    public static LearnerFit Fit(LearningTask task, BinnedFeatures features, int depth, double learningRate, int? fixedRounds = null, double[]? gains = null)
    {
        var boosting = new BoostedTrees(task, features, depth, learningRate);
        var (rounds, heldOut) = boosting.Run(fixedRounds);
        var trees = boosting._folds.SelectMany(fold => fold.Trees.Take(rounds)).ToArray();
        foreach (var (tree, node) in gains is null ? [] : trees.SelectMany(tree => tree.Where(node => !node.IsLeaf).Select(node => (tree, node))))
        {
            GrownNode left = tree[node.Left], right = tree[node.Left + 1];
            gains![node.Feature] += (left.Sum * left.Mean) + (right.Sum * right.Mean) - (node.Sum * node.Mean);
        }

        IRegressor regressor = new TreeEnsemble(0, [.. trees.Select(tree => features.Export(tree, leaf => boosting.Step(tree[leaf]) / boosting._folds.Length))]);
        return new LearnerFit(task.IsVariance ? new ExponentialRegressor(regressor) : regressor, $"trees ({rounds} of depth {depth})", () => heldOut) { NeverNegative = true };
    }

    private double Step(GrownNode leaf) => _learningRate * leaf.Sum / (leaf.Rows + LeafRidge);

    private (int Rounds, double[] HeldOut) Run(int? fixedRounds)
    {
        var context = _task.Rows < 5000 ? _task.Context with { Threads = 1 } : _task.Context;
        double[] best = HeldOut();
        var (bestRounds, bestLoss) = (0, _task.MeanLoss(best));
        for (var rounds = 0; rounds < (fixedRounds ?? Math.Min(300, (1.3 * bestRounds) + 15));)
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
        var (share, cap) = (Math.Min(RowShare, (double)MostRowsPerTree / fold.Training.Length), Math.Max(10, Math.Sqrt(targets.Length)));
        for (var round = 0; round < rounds; round++)
        {
            var count = 0;
            foreach (var row in fold.Training)
            {
                fold.Rows[count] = row;
                count += fold.Random.NextDouble() < share || count == 0 ? 1 : 0;
            }

            foreach (var row in fold.Rows.AsSpan(0, count))
            {
                fold.Gradients[row] = _task.IsVariance ? double.MinNative(targets[row] / fold.Predictions[row], cap) - 1 : targets[row] - fold.Predictions[row];
            }

            var tree = fold.Grower.Grow(fold.Rows.AsSpan(0, count), fold.Gradients);
            fold.Trees.Add(tree);
            GrownNode.FindLeaves(tree, fold.Grower.Depth, _features, fold.Rows);
            var changes = Array.ConvertAll(tree, node => _task.IsVariance ? Math.Exp(Step(node)) : Step(node));
            for (var row = 0; row < targets.Length; row++)
            {
                fold.Predictions[row] = _task.IsVariance ? fold.Predictions[row] * changes[fold.Rows[row]] : fold.Predictions[row] + changes[fold.Rows[row]];
            }
        }
    }

    private sealed class Fold(TreeGrower grower, RandomSource random, int[] training, double[] predictions)
    {
        public TreeGrower Grower => grower;

        public RandomSource Random => random;

        public int[] Training => training;

        public double[] Predictions { get; } = predictions;

        public double[] Gradients { get; } = new double[predictions.Length];

        /// <summary>Scratch: first a tree's sample of rows, then every row's leaf.</summary>
        public int[] Rows { get; } = new int[predictions.Length];

        public List<GrownNode[]> Trees { get; } = [];
    }
}
