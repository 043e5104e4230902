namespace OracleFramework.Oracles.Learning;

/// <summary>An oracle from two learners: one for μ, and one for σ on the first one's held-out residuals.</summary>
public sealed class ResidualOracle : IOracle
{
    private const int MostRowsWithoutLearning = 10;
    private readonly ILearner _mean;
    private readonly ILearner _variance;

    /// <summary>Pairs the learners, which may be the same.</summary>
    public ResidualOracle(string name, ILearner mean, ILearner variance) =>
        (Name, _mean, _variance, Noise) = (name, mean, variance, variance.DefaultNoise);

    /// <inheritdoc/>
    public string Name { get; }

    /// <summary>How σ̂ is learned from the residuals. Default: as the variance's learner prefers.</summary>
    public NoiseMethod Noise { get; init; }

    /// <summary>Refit the mean with weights near 1/σ̂², if its learner takes weights and the noise is not skewed.</summary>
    public bool PrecisionWeights { get; init; }

    /// <summary>For an outcome with two values, take σ̂ = √(p̂(1 − p̂)) from the mean in place of the variance learner.</summary>
    public bool BernoulliVariance { get; init; }

    /// <inheritdoc/>
    public IOracleModel Fit(OracleTask task)
    {
        var moments = Moments.Of(task.Outcomes.Span);
        if (moments.Count <= MostRowsWithoutLearning)
        {
            return FallBack(task, moments, [$"With only {moments.Count} training row(s), the fit fell back to the sample mean and sd."]);
        }

        if (moments.Variance == 0)
        {
            return FallBack(task, moments, ["Every training outcome is the same, so the fit fell back to that value and an sd of 0."]);
        }

        var notes = new List<string>();
        var encoder = FeatureEncoder.Learn(task.Covariates, notes);
        if (encoder.Width == 0)
        {
            return FallBack(task, moments, [.. notes, "No covariate varies, so the fit fell back to the sample mean and sd."]);
        }

        var features = encoder.Encode(task.Covariates);
        var targets = Array.ConvertAll(task.Outcomes.ToArray(), outcome => (outcome - moments.Mean) / moments.Sd);
        var order = RowOrder.Random(features, targets, task.Context.Seed, notes);
        var meanTask = new LearningTask(features, targets, IsVariance: false, task.Context with { Progress = null }).Take(order);
        var meanFit = _mean.Fit(meanTask);
        task.Context.Progress?.Report(0.5);

        var twoValues = BernoulliVariance ? TwoValues.Of(task.Outcomes.Span) : null;
        if (PrecisionWeights && twoValues is null && meanFit.Reweight is { } reweight && Precision.Weights(new Residuals(meanTask, meanFit)) is { } weights)
        {
            meanFit = reweight(weights);
        }

        var variance = twoValues is not null || task.MeanOnly ? null : new VarianceFit(_variance, Noise, new Residuals(meanTask, meanFit), moments.Variance);
        var mean = new ScaledRegressor(meanFit.Regressor, moments.Mean, moments.Sd);
        if (twoValues is not null)
        {
            mean = mean with { Least = targets.Min(), Most = targets.Max() };
        }

        (double[], double[]) HeldOut()
        {
            double[] means = new double[order.Length],
                sds = new double[order.Length];
            var heldOut = meanFit.HeldOut.Span;
            for (var i = 0; i < order.Length; i++)
            {
                means[order[i]] = mean.Unscale(heldOut[i]);
                sds[order[i]] = twoValues?.Sd(means[order[i]]) ?? variance!.HeldOutSd(i);
            }

            return (means, sds);
        }

        var sdSource = twoValues is null ? variance?.Description : "from the mean of a two-valued outcome";
        notes.AddRange(new[] { meanFit.Note, variance?.Note }.OfType<string>().Distinct());
        return new ResidualModel(encoder, mean, $"mean: {meanFit.Description}" + (sdSource is null ? "" : $"; variance: {sdSource}"), notes)
        {
            Variance = variance?.Model,
            TwoValues = twoValues,
            HeldOut = task.MeanOnly ? null : HeldOut,
        };
    }

    internal ResidualOracle With(NoiseMethod noise) =>
        new(Name, _mean, _variance)
        {
            Noise = noise,
            PrecisionWeights = PrecisionWeights,
            BernoulliVariance = BernoulliVariance,
        };

    private static ResidualModel FallBack(OracleTask task, Moments moments, string[] notes) =>
        new(new FeatureEncoder([]), new ScaledRegressor(null, moments.Mean), "the sample mean and sd", notes)
        {
            Variance = new ScaledRegressor(null, moments.Variance),
            HeldOut = () =>
                (
                    Array.ConvertAll(task.Outcomes.ToArray(), outcome => moments.Mean - ((outcome - moments.Mean) / Math.Max(1, moments.Count - 1))),
                    Enumerable.Repeat(moments.Sd, moments.Count).ToArray()
                ),
        };
}
