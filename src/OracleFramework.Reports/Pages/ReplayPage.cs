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
        var measure = result.ArmNames is null ? "Variance of the effect estimate" : "Sum of the comparisons' variances";
        var chart = new RowChart("Variance by design", $"{measure} (lower is better)", [.. result.Results.Select(RowOf)])
        {
            Span = [0],
        };
        string[] Estimate(string cell) => result.ArmNames is null ? [cell] : [];
        var table = new Table(
            "Designs",
            ["Design", "Batch sizes", .. Estimate("Mean estimate"), "Variance", .. savings.Headings, "Units saved in all"],
            result.Results.Select(design =>
                (string[])
                    [
                        SavingsOf(design).Name,
                        Numbers.Counts(design.BatchSizes),
                        .. Estimate(Numbers.Within(design.Estimate, Math.Sqrt(design.Variance))),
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
            [table, .. OfArms(result), .. CostTable.Of(result.Costs, result.Results.Select(design => (SavingsOf(design).Name, design.Enrolled, design.Cost)))],
            [
                "A replay shuffles the trial's rows and streams them through each design, using no row twice. The reshuffles are not independent trials, so the intervals count the trial's own sampling error too.",
                .. savings.Guide,
            ]
        )
        {
            Warnings = result.Warnings,
        };
    }

    private static IEnumerable<Table> OfArms(ReplayResult result)
    {
        static Func<int, string> Cells(ReplayedDesign design) =>
            arm => arm > 0 && design.Comparisons![arm - 1] is var own ? Numbers.PlusMinus(own.Estimate, Math.Sqrt(own.Variance)) : Numbers.None;
        if (result.ArmNames is not { } arms)
        {
            return [];
        }

        var table = ArmTable.Of("Each arm against the control", arms, result.Costs, [.. result.Results.Select(design => (SavingsOf(design).Name, Cells(design)))]);
        return [table with { Notes = ["The mean estimate over the reshuffles, ± the standard error of one replayed experiment."] }];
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
