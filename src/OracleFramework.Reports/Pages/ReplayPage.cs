using OracleFramework.Replay;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of a replay.</summary>
internal static class ReplayPage
{
    public static Page Build(ReplayResult result, ReportOptions options)
    {
        var savings = new Savings([.. result.Results.Select(SavingsOf)], result.FrameSize is not null, result.Gains);
        var source = result.FrameSize is { } size ? $"{Numbers.Count(size, "candidate")} among " : "";
        var chart = new RowChart("Variance by design", "Variance of the effect estimate (lower is better)", [.. result.Results.Select(RowOf)])
        {
            Span = [0],
        };
        var table = new Table(
            "Designs",
            ["Design", "Batch sizes", "Mean estimate", "Variance", .. savings.Headings, "Units saved in all"],
            result.Results.Select(design =>
                (string[])
                    [
                        SavingsOf(design).Name,
                        Numbers.Counts(design.BatchSizes),
                        Numbers.Within(design.Estimate, Math.Sqrt(design.Variance)),
                        Numbers.Significant(design.Variance),
                        .. Savings.Cells(SavingsOf(design)),
                        Numbers.Count(design.AgainstUnadjusted.Subjects),
                    ]
            )
        )
        {
            Notes = ["Brackets hold 95% intervals. A negative saving is a loss."],
        };
        return new Page(
            options.Title("Replay"),
            [
                .. Findings.Of(result),
                .. Findings.OfSubjects(result),
                $"Each design was replayed {Numbers.Count(result.Replications, "time")} on {Numbers.Count(result.N)} of {source}the trial's {Numbers.Count(result.Rows)} rows.",
            ],
            [
                new Figure(
                    chart.Title,
                    "Whiskers are 95% intervals. The designs share one trial's rows, so their differences are often better known than these whiskers suggest.",
                    chart
                ),
                .. savings.Figures(),
                .. EnrolmentFigure.Of(result.Favoured),
            ],
            [table, .. CostTable.Of(result.Costs, result.Results.Select(design => (SavingsOf(design).Name, design.Enrolled, design.Cost)))],
            [
                "A replay shuffles the trial's rows and streams them through each design, using no row twice. The reshuffles are not independent trials, so the intervals count the trial's own sampling error too.",
                .. savings.Guide,
            ]
        )
        {
            Warnings = result.Warnings,
        };
    }

    private static DesignSavings SavingsOf(ReplayedDesign design) =>
        new(design.Design, design.Oracle, design.AgainstUnadjusted, design.AgainstBalanced);

    private static Row RowOf(ReplayedDesign design) =>
        new(
            SavingsOf(design).Name,
            design.Variance,
            design.VarianceLower,
            design.VarianceUpper,
            Numbers.WithInterval(design.Variance, design.VarianceLower, design.VarianceUpper)
        )
        {
            Pen = Savings.PenOf(design.Design),
        };
}
