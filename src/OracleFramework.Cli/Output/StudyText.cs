using OracleFramework.Rates;
using OracleFramework.Replay;
using OracleFramework.Studies;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of the result of a rate study or a replay.</summary>
internal static class StudyText
{
    public static void Describe(TextPage page, RateResult result)
    {
        page.Lines(Findings.Of(result));
        page.Paragraph(
            $"{result.Source}: {result.Replications} replications at sizes {List(result.Results[0].Curve.Select(point => point.Size))}; "
                + (result.Exact ? "losses are squared errors against the truth." : "losses are held out, and include the noise.")
        );
        page.Lines(result.MinimaxRate is { } minimax ? [$"The minimax rate for this scenario is {Fixed(minimax, 3)}."] : []);
        Rate(page, result, "alpha (mean)", oracle => oracle.Alpha);
        Rate(page, result, "beta (sd)", oracle => oracle.Beta);
        Savings(page, result);
        page.Line("What the rates imply for an experiment, and the time of the largest fit:")
            .Table(
                result.Results,
                ("oracle", r => r.Oracle),
                (">n", r => r.Implication is { } implied ? Count(implied.N) : None),
                ("batch sizes", r => r.Implication is { BatchSizes.Count: > 0 } implied ? List(implied.BatchSizes) : None),
                (">order of excess variance", r => Number(r.Implication?.ExcessOrder, 3)),
                (">seconds", r => Number(r.Curve[^1].FitSeconds, 2))
            );
    }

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

    private static void Savings(TextPage page, RateResult result)
    {
        if (result.Results[0].Curve[^1].SdSaving is null)
        {
            return;
        }

        page.Line("The share of subjects saved by enrolling in proportion to each oracle's fitted sd, not at random; below 0, more are needed:")
            .Table(
                result.Results.SelectMany(oracle => oracle.Curve, (oracle, point) => (oracle.Oracle, Point: point)).ToArray(),
                ("oracle", r => r.Oracle),
                (">training rows", r => Count(r.Point.Size)),
                (">sd loss", r => Number(r.Point.SdLoss)),
                (">saved", r => Percent(r.Point.SdSaving)),
                (">standard error", r => Percent(r.Point.SdSavingError))
            );
    }

    private static void Rate(TextPage page, RateResult result, string heading, Func<OracleRates, RateEstimate> rateOf)
    {
        (string Oracle, RateEstimate Rate)[] ranked =
        [
            .. result.Results.Select(oracle => (oracle.Oracle, Rate: rateOf(oracle))).OrderBy(row => row.Rate.Rank),
        ];
        page.Table(
            ranked,
            (">rank", r => Count(r.Rate.Rank)),
            ("oracle", r => r.Oracle),
            ($">{heading}", r => Fixed(r.Rate.Estimate, 2)),
            (">95% interval", r => r.Rate.Lower is null ? None : $"{Fixed(r.Rate.Lower, 2)} to {Fixed(r.Rate.Upper, 2)}"),
            (">of 90th percentile", r => Fixed(r.Rate.UpperQuantileRate, 2)),
            (">declared", r => Fixed(r.Rate.Declared, 2)),
            ("verdict", r => r.Rate.Verdict),
            (">final loss", r => Number(r.Rate.LargestSizeLoss)),
            ("flags", r =>
                string.Join(
                    ", ",
                    new[] { r.Rate.IsPowerLaw ? null : "not a power law", r.Rate.IsIdentified ? null : "not identified" }.OfType<string>()
                )
            )
        );
        if (ranked.Where(row => row.Rate.Note is not null).Select(row => $"{row.Oracle}: {row.Rate.Note}").ToArray() is [_, ..] notes)
        {
            page.Lines(notes).Line();
        }
    }
}
