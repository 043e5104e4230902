using OracleFramework.Replay;
using OracleFramework.Studies;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of a replay.</summary>
internal static class StudyText
{
    public static void Describe(TextPage page, ReplayResult result)
    {
        var size = $"n = {result.N}{SpendingText.OfFrame(result.FrameSize)}";
        page.Lines(Findings.Of(result))
            .Paragraph($"{result.Replications} reshuffles of {result.Rows} rows, each replayed at {size} (the trial supports up to {result.LargestN}).")
            .Line("Brackets hold 95% intervals, which count the trial's own sampling error as well as the reshuffles'.")
            .Table(
                result.Results,
                [
                    ("design", r => r.Design),
                    ("oracle", r => r.Oracle),
                    .. SpendingText.Columns<ReplayedDesign>(result.Costs, r => r.Enrolled, r => r.Cost),
                    (result.ArmNames is null ? ">variance" : ">sum of variances", r => $"{Number(r.Variance, 3)} ({Number(r.VarianceLower, 3)} to {Number(r.VarianceUpper, 3)})"),
                    (">saved against unadjusted", r => Saved(r.AgainstUnadjusted)),
                    (">saved against balanced", r => Saved(r.AgainstBalanced)),
                ]
            );
        if (result.ArmNames is { } arms)
        {
            static (string, Func<int, string>) Effects(ReplayedDesign design) =>
                (design.Design, arm => arm > 0 && design.Comparisons![arm - 1] is var own ? WithError(own.Estimate, Math.Sqrt(own.Variance)) : None);
            page.Line("Each arm's mean effect against the control, with one experiment's standard error in brackets:");
            ArmsText.Table(page, arms, result.Costs, result.Results.DistinctBy(design => design.Design).Select(Effects));
        }

        SpendingText.Favoured(page, result.Favoured).Paragraph(Findings.OfSubjects(result));
    }

    public static string Saved(Saving saving) =>
        saving is { Share: 0, Lower: 0, Upper: 0 } ? None
        : saving.Lower == saving.Upper ? Percent(saving.Share)
        : $"{Percent(saving.Share)} ({Percent(saving.Lower)} to {Percent(saving.Upper)})";
}
