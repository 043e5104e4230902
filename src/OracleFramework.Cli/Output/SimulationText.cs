using OracleFramework.Designs;
using OracleFramework.Simulation;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of a simulation: the finding, the tables behind it, and the subjects saved.</summary>
internal static class SimulationText
{
    private const int RatioDecimals = 3;
    private const double LeastShownError = 0.001;
    private const double RoundOff = 1e-9;

    public static void Describe(TextPage page, SimulationResult result)
    {
        var truth = result.Effects is { } effects ? $"effects {string.Join(", ", effects.Select(effect => Number(effect)))}" : $"effect {Number(result.Effect)}";
        page.Lines(Findings.Of(result))
            .Paragraph($"{result.Scenario}: true {truth}; {result.Replications} replications. Monte Carlo standard errors are in brackets.");
        foreach (var size in result.Measured.GroupBy(row => row.N))
        {
            var batches = List(size.MaxBy(row => row.BatchSizes.Count)!.BatchSizes);
            page.Line($"n = {size.Key}{SpendingText.OfFrame(result.FrameSize)}, batches {batches}, least possible variance V* = {Number(size.First().Bound)}")
                .Table(
                    size,
                    [
                        ("design", r => r.Design),
                        ("oracle", r => r.Oracle),
                        .. SpendingText.Columns<SimulatedDesign>(result.Costs, r => r.Enrolled, r => r.Cost),
                        ("variance / V*", r => Ratio(r.VarianceRatio, r.VarianceRatioError)),
                        ("over balanced", r => Ratio(r.OverBalanced, r.OverBalancedError)),
                        .. result.HasEnoughReplications ? AccuracyColumns : [],
                    ]
                );
        }

        Excess(page, result);
        SpendingText.Favoured(page, result.Favoured).Paragraph(Findings.OfSubjects(result));
    }

    private static (string, Func<SimulatedDesign, string>)[] AccuracyColumns =>
        [
            (">MSE", r => WithError(r.Mse, r.MseError)),
            (">bias", r => WithError(r.Bias, r.BiasError)),
            (">coverage", r => $"{Percent(r.Coverage)} ({Percent(r.CoverageError)})"),
        ];

    private static string Ratio(double? value, double? error) =>
        Fixed(value, RatioDecimals) + (error > RoundOff ? $" ({Fixed(Math.Max(error.Value, LeastShownError), RatioDecimals)})" : "");

    private static void Excess(TextPage page, SimulationResult result)
    {
        SimulatedDesign[] adaptive =
        [
            .. result.Results.Where(row => row.Design == DesignNames.LowSwitching).GroupBy(row => row.Oracle).SelectMany(rows => rows),
        ];
        if (adaptive.Length == 0)
        {
            return;
        }

        // The theorem knows neither frames, costs nor history, and gives only a trend over n.
        var isInTheorem = result.FrameSize is null && result.HistorySize is null && result.Costs?.Distinct().Count() is null or 1;
        var showsTheory = isInTheorem && adaptive.Any(row => row.N != adaptive[0].N);
        (string, Func<SimulatedDesign, string>)[] theory = showsTheory ? [(">theorem's order", r => Fixed(r.TheoryOrder, 4))] : [];
        page.Line("The adaptive (low-switching) design's excess over V*, from imperfect allocation and from error in the model of the means:")
            .Table(
                adaptive,
                [
                    ("oracle", r => r.Oracle),
                    (">n", r => Count(r.N)),
                    ("excess / V*", r => Ratio(r.VarianceRatio - 1, r.VarianceRatioError)),
                    (">allocation", r => Fixed(r.Allocation / r.Bound, RatioDecimals)),
                    (">model", r => Fixed(r.Model / r.Bound, RatioDecimals)),
                    .. theory,
                ]
            )
            .Lines(showsTheory ? ["The order has no constants or logarithms: compare its trend over n, not its value."] : []);
    }
}
