using MathNet.Numerics.Statistics;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Calibration;

/// <summary>One estimator over all the trials of a cell that gave a number, warned or not.</summary>
/// <param name="Coverage">The share of 95% intervals that held the effect.</param>
/// <param name="BiasInErrors">The mean error over its Monte Carlo standard error.</param>
internal sealed record Accuracy(double Coverage, double BiasInErrors)
{
    public static Accuracy Of(IEnumerable<(double Estimate, double Lower, double Upper)> results, double effect)
    {
        var all = results.ToArray();
        var (bias, sd) = all.Select(result => result.Estimate - effect).MeanStandardDeviation();
        return new Accuracy(all.Average(result => result.Lower <= effect && effect <= result.Upper ? 1.0 : 0), bias / sd * Math.Sqrt(all.Length));
    }

    /// <summary>Over every claim of each trial. Those of one trial are not independent, so the bias is that of the first.</summary>
    public static Accuracy? Of(Claim[][] trials, Func<Claim, (double Estimate, double Lower, double Upper)?> figures)
    {
        (double, double, double) Error(Claim claim)
        {
            var (estimate, lower, upper) = figures(claim)!.Value;
            return (estimate - claim.Truth, lower - claim.Truth, upper - claim.Truth);
        }

        var given = Array.FindAll(trials, claims => figures(claims[0]) is not null);
        return given.Length == 0
            ? null
            : Of(given.SelectMany(claims => claims).Select(Error), 0) with { BiasInErrors = Of(given.Select(claims => Error(claims[0])), 0).BiasInErrors };
    }
}

/// <summary>What many trials of a cell show.</summary>
/// <param name="Cell">The kind of trial.</param>
/// <param name="Adjusted">With the covariate, by the linear oracle.</param>
/// <param name="Unadjusted">Without it; null where loss depends on it, since that estimate then assumes what is false.</param>
/// <param name="Warned">The share of all trials that were refused, or warned that the interval may not be reliable.</param>
/// <param name="Alarmed">The share in which a check for mistakes fired, although none was made.</param>
/// <param name="Refused">The share that were not estimable.</param>
/// <param name="FalseFindings">The family-wise error: the share with an adjusted p-value under 0.05 where there is no effect. Null for one comparison.</param>
internal sealed record CellResult(GridCell Cell, Accuracy Adjusted, Accuracy? Unadjusted, double Warned, double Alarmed, double Refused, double? FalseFindings)
{
    // The luck of the draw decides dominant-unit, so it does not count as a warning here.
    private static readonly string[] Warnings = ["few-units", "few-clusters", "few-events", "skewed-outcome"];

    private static readonly string[] Alarms =
    [
        "split-mismatch",
        "covariate-imbalance",
        "propensity-mismatch",
        "propensity-of-arm-received",
        "undeclared-blocks",
        "repeated-rows",
        "blanks-may-be-zero",
        "enrolment-mismatch",
    ];

    public static CellResult Measure(GridCell cell, int trials, RunContext context, int firstSeed = 1)
    {
        var oracle = OracleRegistry.Baselines.Create("linear");
        var looks = new Look?[trials];
        ICellTrial Trial(int seed) => cell.Feature == Feature.None ? new GridTrial(cell, seed) : new FeatureTrial(cell, seed);
        context.For(trials, trial => looks[trial] = LookAt(Trial(firstSeed + trial), oracle));
        var given = looks.OfType<Look>().Select(look => look.Claims).ToArray();
        return new CellResult(
            cell,
            Accuracy.Of(given, claim => claim.Adjusted)!,
            cell.Loss == Loss.ByCovariate ? null : Accuracy.Of(given, claim => claim.Unadjusted),
            Warned: looks.Average(look => look?.Codes.Intersect(Warnings).Any() == false ? 0.0 : 1),
            Alarmed: looks.Average(look => look?.Codes.Intersect(Alarms).Any() == true ? 1.0 : 0),
            Refused: 1 - ((double)given.Length / trials),
            FalseFindings: given[0].Length == 1 ? null : given.Average(claims => claims.Any(claim => claim.IsFalseFinding) ? 1.0 : 0)
        );
    }

    private static Look? LookAt(ICellTrial trial, IOracle oracle)
    {
        var oneThread = new RunContext { Threads = 1 };
        var data = trial.Draw(oneThread);
        try
        {
            // Three folds in place of ten make the grid three times as fast, and the means slightly noisier.
            var options = new EstimationOptions { Folds = data.Groups.IsEmpty ? 3 : null, Cap = trial.Cap };
            var estimate = EffectEstimator.Estimate(data, oracle, options, oneThread);
            return new Look([.. trial.Claims(estimate)], [.. estimate.Notices.Select(notice => notice.Code)]);
        }
        catch (InputException error) when (error.Message.StartsWith("Not estimable", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private sealed record Look(Claim[] Claims, string[] Codes);
}
