using OracleFramework.Oracles;

namespace OracleFramework.Estimation;

/// <summary>One outcome's effects, all from one set of scores.</summary>
/// <param name="Effects">Each treated arm against the control.</param>
/// <param name="Notices">What to know of them.</param>
internal sealed record OutcomeAnalysis(EffectEstimate[] Effects, IReadOnlyList<Notice> Notices)
{
    public static OutcomeAnalysis Of(string outcome, Trial trial, IOracle? oracle, EstimationOptions options, RunContext context)
    {
        var notices = new List<Notice>();
        var (given, cap) = Capping.Apply(Ratios.WithWholePairs(trial, notices), options.Cap, notices);
        var strata = DataChecks.Settle(given, PrefersCounts(given), notices, options.DesignCheck);
        var fitNotices = new List<Notice>();
        var (responseRates, model) = context.Both(
            () => DataChecks.Examine(strata.Trial, notices, options.DesignCheck),
            () => MeanModel.Fit(strata, oracle, options, context, fitNotices)
        );
        notices.AddRange(fitNotices);
        var scores = Ratios.Score(strata, model, responseRates, notices);
        var shapes = ResidualShapes.Of(scores);
        notices.AddRange(TrustChecks.Of(scores, shapes));

        var looks = new Looks(options.Level);
        var unadjusted = given.HasCovariates ? WithoutCovariates(given, options, context with { Progress = null }) : null;
        var subgroups = new SubgroupAnalysis(given, strata, model, responseRates).Effects(looks);
        var summary = new EffectSummary(given, strata, model, scores);
        var observed = strata.Trial.ObservedRows().Length;
        int? enrolled = given.HasFrame ? strata.Trial.EnrolledRows().Length : null;
        EffectEstimate EffectOf(int arm)
        {
            var comparison = Comparison.Of(scores, arm, shapes);
            return new EffectEstimate(comparison, unadjusted?[arm], looks)
            {
                Names = (given.LabelOf(arm), given.LabelOf(Arm.Control), outcome),
                Per = given.Per?.Name,
                Cap = cap,
                N = observed,
                Method = summary.Method(),
                Treated = summary.OfArm(arm, comparison.Mean(ofTreated: true, looks)),
                Control = summary.OfArm(Arm.Control, comparison.Mean(ofTreated: false, looks)),
                BalancedStandardError = summary.BalancedStandardError(arm, comparison.Difference.Value),
                Subgroups = [.. subgroups[arm]],
                Candidates = given.HasFrame ? strata.Trial.Rows : null,
                Enrolled = enrolled,
                Units = new UnitScores(scores, arm, model?.Folds ?? [], strata.Kept, given.Rows),
            };
        }

        EffectEstimate[] effects = [.. given.TreatedArms.Select(EffectOf)];
        context.Progress?.Report(1);
        return new OutcomeAnalysis(effects, notices);
    }

    /// <summary>Fitted means need no help from the counts, and known probabilities keep them exactly unbiased, unless blocks fixed those counts.</summary>
    private static bool PrefersCounts(Trial trial) => !trial.HasCovariates || !trial.Blocks.IsEmpty;

    /// <summary>What the same call would give each arm without the covariates; null in the rare trial that only they make estimable.</summary>
    private static Dictionary<int, Comparison>? WithoutCovariates(Trial given, EstimationOptions options, RunContext context)
    {
        try
        {
            var strata = Strata.Of(given with { Covariates = null }, prefersCounts: true, []);
            var rates = ResponseModel.Of(strata.Trial)?.Rates;
            var scores = Ratios.Score(strata, MeanModel.Fit(strata, null, options, context, []), rates, []);
            var shapes = ResidualShapes.Of(scores);
            return given.TreatedArms.ToDictionary(arm => arm, arm => Comparison.Of(scores, arm, shapes));
        }
        catch (InputException)
        {
            return null;
        }
    }
}
