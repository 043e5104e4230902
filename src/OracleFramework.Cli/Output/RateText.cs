using OracleFramework.Rates;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of a rate study.</summary>
internal static class RateText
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
        Implications(page, result);
        page.Paragraph($"Seconds for the largest fit: {string.Join(", ", result.Results.Select(r => $"{r.Oracle} {Number(r.Curve[^1].FitSeconds, 2)}"))}.");
    }

    private static void Implications(TextPage page, RateResult result)
    {
        if (result.Results.Where(oracle => oracle.Implication is not null).ToArray() is [_, ..] implied)
        {
            page.Paragraph("What the rates imply for an experiment:")
                .Table(
                    implied,
                    ("oracle", r => r.Oracle),
                    (">n", r => Count(r.Implication!.N)),
                    ("batch sizes", r => r.Implication!.BatchSizes is { Count: > 0 } sizes ? List(sizes) : None),
                    (">order of excess variance", r => Number(r.Implication!.ExcessOrder, 3))
                );
        }
    }

    private static void Savings(TextPage page, RateResult result)
    {
        var curve = result.Results[0].Curve;
        if (curve[^1].SdSaving is null)
        {
            return;
        }

        static (string, Func<int, string>) Column(OracleRates oracle) =>
            ($">{oracle.Oracle}", step => $"{Percent(oracle.Curve[step].SdSaving)} ({Percent(oracle.Curve[step].SdSavingError)})");
        page.Paragraph("The share of subjects saved by enrolling in proportion to each fitted sd, with its standard error; below 0, more are needed:")
            .Table(Enumerable.Range(0, curve.Count), [(">training rows", step => Count(curve[step].Size)), .. result.Results.Select(Column)]);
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
        var notes = ranked.Where(row => row.Rate.Note is not null).GroupBy(row => row.Rate.Note, row => row.Oracle);
        page.Lines(notes.Select(oracles => $"{string.Join(", ", oracles)}: {oracles.Key}"));
    }
}
