namespace OracleFramework.Oracles.Learning;

/// <summary>
/// One regression problem, with more than ten rows. The rows are in a random order that does not depend on the order
/// they came in, so the first k are a random sample and row % k gives random folds.
/// </summary>
/// <param name="Features">The encoded covariates.</param>
/// <param name="Targets">Outcomes with mean 0 and sd 1, or sizes of residuals with mean 1: their squares, or the <see cref="ResidualPower"/> of their absolute values.</param>
/// <param name="IsVariance">Whether the targets are sizes of residuals, whose noise grows with their mean.</param>
/// <param name="Context">The seed, threads and cancellation.</param>
public sealed record LearningTask(FeatureMatrix Features, ReadOnlyMemory<double> Targets, bool IsVariance, RunContext Context)
{
    private const double LeastVarianceInLoss = 1e-3;

    /// <summary>The number of rows.</summary>
    public int Rows => Targets.Length;

    /// <summary>For a variance, the power of |r| that the targets are: 2, or down to 1 where a few rows would rule the squares.</summary>
    public double ResidualPower { get; init; } = 2;

    /// <summary>Each row's weight in <see cref="MeanLoss"/>, or empty for equal ones. A learner is given none; it may set them for its own refit.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>The loss to tune by: squared error for a mean, and r²/σ̂ + σ̂ for a variance, whose excess is (σ̂ − σ)²/σ̂.</summary>
    public double Loss(double target, double prediction)
    {
        if (!IsVariance)
        {
            return (target - prediction) * (target - prediction);
        }

        var variance = prediction > LeastVarianceInLoss ? prediction : LeastVarianceInLoss;
        return (target + variance) / Math.Sqrt(variance);
    }

    /// <summary>The mean loss of predictions for the first rows.</summary>
    public double MeanLoss(ReadOnlySpan<double> predictions)
    {
        ReadOnlySpan<double> targets = Targets.Span,
            weights = Weights.Span;
        var sum = 0.0;
        for (var row = 0; row < predictions.Length; row++)
        {
            sum += (weights.IsEmpty ? 1 : weights[row]) * Loss(targets[row], predictions[row]);
        }

        return sum / predictions.Length;
    }

    /// <summary>The task on its first rows: a random sample.</summary>
    public LearningTask Head(int rows) => rows >= Rows ? this : Slice(0, rows);

    /// <summary>The task on consecutive rows, without a copy.</summary>
    public LearningTask Slice(int start, int count) =>
        this with
        {
            Features = Features.Slice(start, count),
            Targets = Targets.Slice(start, count),
            Weights = Weights.IsEmpty ? default : Weights.Slice(start, count),
        };

    /// <summary>The task on the given rows.</summary>
    public LearningTask Take(ReadOnlySpan<int> rows) =>
        this with
        {
            Features = Features.Take(rows),
            Targets = Targets.Span.Gather(rows),
            Weights = Weights.IsEmpty ? default(ReadOnlyMemory<double>) : Weights.Span.Gather(rows),
        };

    /// <summary>Out-of-fold predictions from <paramref name="fit"/>, for a learner that has no cheaper way to get them.</summary>
    public double[] CrossFit(int folds, Func<LearningTask, IRegressor> fit)
    {
        var heldOut = new double[Rows];
        for (var fold = 0; fold < folds; fold++)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            var regressor = fit(Take(Spans.RowsWhere(Rows, row => row % folds != fold)));
            var rows = Spans.RowsWhere(Rows, row => row % folds == fold);
            var features = Features.Take(rows);
            var predictions = new double[rows.Length];
            Context.ForBlocks(rows.Length, 8192, (start, count) => regressor.Predict(features.Slice(start, count), predictions.AsSpan(start, count)));
            predictions.Scatter(rows, heldOut);
        }

        return heldOut;
    }
}
