using OracleFramework.Designs;
using OracleFramework.Oracles;

namespace OracleFramework.Estimation;

/// <summary>Estimates the average treatment effect of a randomized trial.</summary>
public static class EffectEstimator
{
    /// <summary>
    /// With covariates, the mean of cross-fitted AIPW scores; with known probabilities and every outcome in, that is unbiased whatever the oracle.
    /// Without them, the difference in means, weighted over blocks and batches if there are any; no oracle is needed.
    /// </summary>
    public static EffectEstimate Estimate(TrialData trial, IOracle? oracle = null, EstimationOptions? options = null, RunContext? context = null)
    {
        (options ??= new EstimationOptions()).Validate();
        (context ??= new RunContext()).Cancellation.ThrowIfCancellationRequested();
        var given = trial.ToTrial();
        var notices = new List<Notice>();
        var strata = DataChecks.Settle(given, PrefersCounts(given), notices);
        var fitNotices = new List<Notice>();
        var (responseRates, model) = context.Both(
            () => DataChecks.Examine(strata.Trial, notices),
            () => MeanModel.Fit(strata, oracle, options, context, fitNotices)
        );
        notices.AddRange(fitNotices);
        var scores = Scoring.Score(strata, model?.Means, responseRates);
        var shapes = ResidualShapes.Of(scores);
        notices.AddRange(TrustChecks.Of(scores, shapes));

        var looks = new Looks(options.Level);
        var comparison = Comparison.Of(scores, Arm.Treated, shapes);
        var unadjusted = given.HasCovariates ? WithoutCovariates(given, options, context with { Progress = null }) : null;
        var summary = new EffectSummary(given, strata, model, scores);
        context.Progress?.Report(1);
        return new EffectEstimate(comparison, unadjusted, looks)
        {
            N = strata.Trial.ObservedRows().Length,
            Method = summary.Method(),
            Treated = summary.OfArm(Arm.Treated, comparison.Mean(ofTreated: true, looks)),
            Control = summary.OfArm(Arm.Control, comparison.Mean(ofTreated: false, looks)),
            BalancedStandardError = summary.BalancedStandardError(Arm.Treated, comparison.Difference.Value),
            Subgroups = new SubgroupAnalysis(given, strata, model, responseRates).Effects(Arm.Treated, looks),
            Candidates = given.HasFrame ? strata.Trial.Rows : null,
            Enrolled = given.HasFrame ? strata.Trial.EnrolledRows().Length : null,
            Favoured = given.HasFrame ? Targeting.Of(given) : null,
            Notices = notices,
            Units = new UnitScores(scores, model?.Folds ?? [], strata.Kept, given.Rows),
        };
    }

    /// <summary>Fitted means need no help from the counts, and known probabilities keep them exactly unbiased, unless blocks fixed those counts.</summary>
    private static bool PrefersCounts(Trial trial) => !trial.HasCovariates || !trial.Blocks.IsEmpty;

    /// <summary>What the same call would give without the covariates; null in the rare trial that only they make estimable.</summary>
    private static Comparison? WithoutCovariates(Trial given, EstimationOptions options, RunContext context)
    {
        try
        {
            var strata = Strata.Of(given with { Covariates = null }, prefersCounts: true, []);
            var rates = ResponseModel.Of(strata.Trial)?.Rates;
            return Comparison.Of(Scoring.Score(strata, MeanModel.Fit(strata, null, options, context, [])?.Means, rates), Arm.Treated);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
