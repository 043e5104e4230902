using OracleFramework.Rates;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of a rate study.</summary>
internal sealed class RatePage(RateResult result)
{
    private string Loss => RateTarget.LossName(result);

    private string LargestSize => Numbers.Count(result.Results[0].Curve[^1].Size);

    public Page Build(ReportOptions options) =>
        new(
            options.Title("Oracle rates", result.Source),
            Findings.Of(result),
            [.. new RateFigures(result).All()],
            [.. RateTarget.Both.Select(RateTable), .. Savings(), .. Implications(), CurveTable()],
            [
                "An oracle learns an outcome's mean and standard deviation (sd) from m rows. If its squared error falls like 1/m to the power α for the mean and β for the sd, those are its rates: at 1, twice the rows halve the error, and at 0 more rows do not help.",
                "A verdict compares a measured rate with the declared one, over the sizes tried. It is violated if the rate is clearly lower, consistent if the rate may be as high and is not much lower, and otherwise inconclusive.",
                "A fast rate is not a small error. Choose an oracle by its error at the size that you will have.",
                result.Exact
                    ? "The theory bounds the error with high probability, so the rate of its 90th percentile is shown too."
                    : "Held-out loss is (μ̂ − y)² for the mean and r²/σ̂ + σ̂ for the sd, with r the residual. A rate is not identified when the data cannot separate it from the noise floor, or the limit may not be the truth.",
            ]
        )
        {
            Warnings = result.Warnings,
        };

    private Table RateTable(RateTarget target) =>
        new(
            $"The {target.Name}",
            [
                "Oracle",
                "Rank",
                $"{(result.Exact ? "Error" : "Loss")} at {LargestSize} rows",
                $"{target.Symbol} (95% interval)",
                "Declared",
                "Verdict",
                "Constant",
                result.Exact ? "Rate of 90th percentile" : "Noise floor",
            ],
            from oracle in result.Results
            let rate = target.Rate(oracle)
            orderby rate.Rank
            select new[]
            {
                oracle.Oracle,
                Numbers.Count(rate.Rank),
                LossText(target, oracle.Curve[^1]),
                RateTarget.Describe(rate),
                Numbers.Fixed(rate.Declared, 2),
                rate.Verdict,
                Numbers.Significant(rate.IsIdentified ? rate.Constant : null),
                result.Exact ? Numbers.Fixed(rate.UpperQuantileRate, 2) : Numbers.Significant(rate.IsIdentified ? rate.NoiseFloor : null),
            }
        )
        {
            Notes = result
                .Results.Where(oracle => target.Rate(oracle).Note is not null)
                .GroupBy(oracle => target.Rate(oracle).Note, oracle => Words.Name(oracle.Oracle))
                .Select(names => $"{string.Join(", ", names)} — {names.Key}")
                .Prepend("± is one standard error."),
        };

    private static string LossText(RateTarget target, CurvePoint point) => Numbers.PlusMinus(target.Loss(point).Value, target.Loss(point).Error);

    private static string SavingText(CurvePoint point) => $"{Numbers.Percent(point.SdSaving)} ± {Numbers.Percent(point.SdSavingError)}";

    private IEnumerable<Table> Savings()
    {
        if (result.Results[0].Curve[^1].SdSaving is null)
        {
            yield break;
        }

        yield return new Table(
            "Subjects saved by each oracle's sd",
            ["Oracle", $"The sd's {Loss} at {LargestSize} rows", .. result.Results[0].Curve.Select(point => Numbers.Count(point.Size, "row"))],
            from oracle in result.Results
            orderby oracle.Beta.Rank
            select (string[])[oracle.Oracle, LossText(RateTarget.Sd, oracle.Curve[^1]), .. oracle.Curve.Select(SavingText)]
        )
        {
            Notes =
            [
                "The share of subjects saved, at the same precision, by enrolling in proportion to the sd fitted on that many rows, not at random. Below 0, more are needed.",
                "± is one standard error.",
            ],
        };
    }

    private IEnumerable<Table> Implications() =>
        result
            .Results.Where(oracle => oracle.Implication is not null)
            .GroupBy(oracle => oracle.Implication!.N)
            .Select(oracles => new Table(
                $"For an experiment of {Numbers.Count(oracles.Key, "unit")}",
                ["Oracle", "Batch sizes", "Order from the mean", "Order from the sd", "Order of excess variance"],
                from oracle in oracles
                let plan = oracle.Implication!
                select new[]
                {
                    oracle.Oracle,
                    plan.BatchSizes.Count > 0 ? Numbers.Counts(plan.BatchSizes) : "too few units",
                    Numbers.Significant(plan.ModelOrder, 2),
                    Numbers.Significant(plan.AllocationOrder, 2),
                    Numbers.Significant(plan.ExcessOrder, 2),
                }
            )
            {
                Notes =
                [
                    "The theorem's orders leave out constants and logarithms: they give a trend in n, not a value. Simulate the design to measure the excess.",
                ],
            });

    private Table CurveTable() =>
        new(
            "Every point of the curves",
            ["Oracle", "Rows", .. RateTarget.Both.Select(target => $"The {target.Name}'s {Loss}"), "Seconds a fit"],
            from oracle in result.Results
            from point in oracle.Curve
            select (string[])
                [
                    oracle.Oracle,
                    Numbers.Count(point.Size),
                    .. RateTarget.Both.Select(target => LossText(target, point)),
                    Numbers.Significant(point.FitSeconds, 2),
                ]
        )
        {
            IsFolded = true,
        };
}
