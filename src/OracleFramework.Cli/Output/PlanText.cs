using OracleFramework.Designs;
using OracleFramework.Planning;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of a plan.</summary>
internal static class PlanText
{
    public static TextPage Describe(TextPage page, PlanResult plan)
    {
        var isForBudget = plan.Results[0].DetectableEffect is not null;
        var goal = $"{(isForBudget ? "The budget gives" : "The goal needs")} a standard error of {Number(plan.TargetStandardError)}.";
        (string, Func<PlannedDesign, string>)[] answer = isForBudget
            ?
            [
                (">detectable effect", r => Number(r.DetectableEffect, 3)),
                (">95% interval", r => $"{Number(r.DetectableEffectLower, 3)} to {Number(r.DetectableEffectUpper, 3)}"),
            ]
            : [(">95% interval", r => $"{r.NLower:0} to {r.NUpper:0}")];
        page.Line($"{goal} The pilot has {plan.PilotRows} rows.")
            .Table(
                plan.Results,
                [
                    ("design", r => r.Design),
                    ("oracle", r => r.Oracle),
                    (">n", r => Count(r.N)),
                    .. answer,
                    .. SpendingText.Columns<PlannedDesign>(plan.Costs, r => r.Enrolled, r => r.Cost),
                    ("batch sizes", r => List(r.BatchSizes)),
                    (">saved against unadjusted", r => StudyText.Saved(r.AgainstUnadjusted)),
                ]
            );
        if (plan.FrameSize is null)
        {
            return page.Line(plan.Recommendation);
        }

        page.Lines(plan.Results.Any(design => design.Enrolled != design.N) ? ["n and the batch sizes are the units that the cost would buy at 50/50."] : []);
        return SpendingText.Favoured(page.Lines(Findings.Of(plan)), plan.RecommendedDesign == DesignNames.LowSwitching ? plan.Favoured : null);
    }
}
