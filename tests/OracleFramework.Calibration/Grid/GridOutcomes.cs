namespace OracleFramework.Calibration;

/// <summary>
/// The grid's synthetic outcomes. A unit has a covariate x, uniform on [0, 1], and shares a normal level with its block or cluster.
/// The effect grows with x but not with that level, so it is the same for these blocks as for a population of them.
/// </summary>
internal static class GridOutcomes
{
    private const double LogMeanOfPurchase = 3.5;
    private const double LogSdOfPurchase = 1.2;

    public static double Effect(Outcome outcome) =>
        outcome switch
        {
            Outcome.Normal => 1.5,
            Outcome.Skewed => 0.3 * Math.Exp(0.5),
            Outcome.MostlyZero => 0.015 * Math.Exp(LogMeanOfPurchase + (LogSdOfPurchase * LogSdOfPurchase / 2)),
            _ => 0.01,
        };

    /// <summary>The mean of <see cref="Draw"/> at x, over all levels.</summary>
    public static double Mean(Outcome outcome, bool treated, double x)
    {
        var control = outcome switch
        {
            Outcome.Normal => 2 * x * x,
            Outcome.Skewed => Math.Exp(x + (((0.3 * 0.3) + (1.2 * 1.2)) / 2)),
            Outcome.MostlyZero => 0.05 * (0.5 + x) * Math.Exp(LogMeanOfPurchase + (LogSdOfPurchase * LogSdOfPurchase / 2)),
            _ => 0.02 * (0.5 + x),
        };
        var effect = outcome == Outcome.Normal ? 1 + x : 2 * x * Effect(outcome);
        return control + (treated ? effect : 0);
    }

    public static double Draw(Outcome outcome, bool treated, double x, double level, RandomSource random)
    {
        var w = treated ? 1 : 0;
        var riskOfGroup = 1 + (0.6 * Math.Tanh(level));
        return outcome switch
        {
            Outcome.Normal => (2 * x * x) + (0.7 * level) + (w * (1 + x)) + ((treated ? 0.5 + (1.5 * x) : 1) * random.NextNormal()),
            Outcome.Skewed => Math.Exp(x + (0.3 * level) + (1.2 * random.NextNormal())) + (w * 0.6 * x * Math.Exp(random.NextNormal())),
            Outcome.MostlyZero => random.NextDouble() < (0.05 * (0.5 + x) * riskOfGroup) + (w * 0.03 * x)
                ? Math.Exp(LogMeanOfPurchase + (LogSdOfPurchase * random.NextNormal()))
                : 0,
            _ => random.NextDouble() < (0.02 * (0.5 + x) * riskOfGroup) + (w * 0.02 * x) ? 1 : 0,
        };
    }

    public static double ResponseRate(Loss loss, bool treated, double x) =>
        loss switch
        {
            Loss.ByArm => treated ? 0.7 : 0.9,
            Loss.ByCovariate => treated ? 0.95 - (0.55 * x) : 0.6 + (0.35 * x),
            _ => 1,
        };
}
