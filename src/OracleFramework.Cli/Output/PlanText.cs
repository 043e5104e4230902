using OracleFramework.Designs;
using OracleFramework.Planning;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of a plan.</summary>
internal static class PlanText
{
    public static TextPage Describe(TextPage page, PlanResult plan)
    {
        var (hasPilot, isForBudget) = (plan.PilotRows > 0, plan.Results[0].DetectableEffect is not null);
        var goal = $"{(isForBudget ? "The budget gives" : "The goal needs")} a standard error of {Number(plan.TargetStandardError)}.";
        (string, Func<PlannedDesign, string>)[] effect = isForBudget ? [(">detectable effect", r => Number(r.DetectableEffect, 3))] : [];
        string Interval(PlannedDesign r) =>
            isForBudget ? $"{Number(r.DetectableEffectLower, 3)} to {Number(r.DetectableEffectUpper, 3)}" : $"{r.NLower:0} to {r.NUpper:0}";
        (string, Func<PlannedDesign, string>)[] answer = hasPilot
            ? [("oracle", r => r.Oracle), (">n", r => Count(r.N)), .. effect, (">95% interval", Interval)]
            : [(">n", r => Count(r.N)), .. effect];
        page.Lines(Findings.Of(plan))
            .Paragraph(hasPilot ? $"{goal} The pilot has {plan.PilotRows} rows." : goal)
            .Table(
                plan.Results,
                [
                    ("design", r => r.Design),
                    .. answer,
                    .. SpendingText.Columns<PlannedDesign>(plan.Costs, r => r.Enrolled, r => r.Cost),
                    ("batch sizes", r => List(r.BatchSizes)),
                    (">saved against unadjusted", r => StudyText.Saved(r.AgainstUnadjusted)),
                ]
            );
        if (plan.FrameSize is not null && plan.Results.Any(design => design.Enrolled != design.N))
        {
            page.Line("n and the batch sizes are the units that the cost would buy at equal shares.");
        }

        if (plan.Results[0].UnitsByArm is not null)
        {
            static (string, Func<int, string>) Units(PlannedDesign design) => (design.Design, arm => Count(design.UnitsByArm![arm]));
            ArmsText.Table(page.Paragraph("The units expected in each arm:"), plan.ArmNames ?? ["control", "treated"], plan.Costs, plan.Results.Select(Units));
        }

        return SpendingText.Favoured(page, plan.RecommendedDesign == DesignNames.LowSwitching ? plan.Favoured : null);
    }
}
