using OracleFramework.Planning;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of a plan.</summary>
internal static class PlanPage
{
    public static Page Build(PlanResult result, ReportOptions options)
    {
        var savings = new Savings([.. result.Results.Select(SavingsOf)], result.FrameSize is not null, result.Gains);
        var chosen = result.Results.First(design => design.Design == result.RecommendedDesign);
        var chart = new RowChart(
            "Units needed by design",
            "Units with an outcome (fewer is better)",
            [.. result.Results.Select(design => RowOf(design, design == chosen))]
        )
        {
            Span = [0],
        };
        var table = new Table(
            "Designs",
            ["Design", "Units", "Batch sizes", "n × variance", .. savings.Headings],
            result.Results.Select(design =>
                (string[])
                    [
                        SavingsOf(design).Name,
                        Units(design),
                        Numbers.Counts(design.BatchSizes),
                        Numbers.Significant(design.UnitVariance),
                        .. Savings.Cells(SavingsOf(design)),
                    ]
            )
        )
        {
            Notes = ["Brackets hold 95% intervals. A negative saving is a loss."],
        };
        return new Page(
            options.Title("Plan"),
            Findings.Of(result),
            [
                new Figure(
                    chart.Title,
                    $"The units that give a standard error of {Numbers.Significant(result.TargetStandardError)}. Whiskers are 95% intervals from the pilot's {Numbers.Count(result.PilotRows)} rows.",
                    chart
                ),
                .. savings.Figures(),
            ],
            [table],
            [
                "Gains are measured out of sample. The adaptive design is recommended only if its gain is clear and large enough to be worth running in batches.",
                .. savings.Guide,
            ]
        )
        {
            Warnings = result.Warnings,
        };
    }

    private static string Units(PlannedDesign design) =>
        $"{Numbers.Count(design.N)} ({Numbers.Count(design.NLower)} to {Numbers.Count(design.NUpper)})";

    private static DesignSavings SavingsOf(PlannedDesign design) =>
        new(design.Design, design.Oracle, design.AgainstUnadjusted, design.AgainstBalanced);

    private static Row RowOf(PlannedDesign design, bool isChosen) =>
        new(SavingsOf(design).Name + (isChosen ? " (recommended)" : ""), design.N, design.NLower, design.NUpper, Units(design))
        {
            Pen = isChosen ? Pen.Blue : Pen.Grey,
        };
}
