using static System.FormattableString;

namespace OracleFramework.Calibration;

/// <summary>Runs the grid, and prints it as docs/calibration.md shows it. Each cell's own line goes to standard error as it finishes.</summary>
internal static class GridReport
{
    private const int LargeN = 1000;
    private const double LeastLargeCoverage = 0.935;
    private const double MostLargeCoverage = 0.97;
    private const double LeastSmallCoverage = 0.92;

    // A warning that nearly every trial of a cell gets does not depend on the draw.
    private const double NearlyAlways = 0.95;

    // Among some 500 estimates without bias, one would be this far out about once in four runs of the grid.
    private const double MostBiasInErrors = 3.5;

    // Two Monte Carlo errors above 5%, at 1,000 trials.
    private const double MostFalseFindings = 0.064;

    public static void Run(int n, int trials, string[] words)
    {
        var results = Measure(GridCell.All(n), trials, words);
        Console.WriteLine($"| {n} units | Split | {string.Join(" | ", Enum.GetValues<Grouping>())} |\n|---|---|---|---|---|---|");
        foreach (var row in results.GroupBy(result => (result.Cell.Outcome, result.Cell.Split)))
        {
            var cells = row.GroupBy(result => result.Cell.Grouping, (_, losses) => string.Join(" / ", losses.Select(Entry)));
            Console.WriteLine($"| {row.Key.Outcome} | {row.Key.Split} | {string.Join(" | ", cells)} |");
        }

        Summarise(results);
    }

    public static void RunFeatures(int n, int trials, string[] words)
    {
        var results = Measure(GridCell.WithFeatures(n), trials, words);
        Console.WriteLine($"| {n} units | Outcome | {string.Join(" | ", GridCell.FeatureSettings)} |\n|---|---|---|---|---|---|");
        foreach (var row in results.GroupBy(result => (result.Cell.Feature, result.Cell.Outcome)))
        {
            Console.WriteLine($"| {row.Key.Feature} | {row.Key.Outcome} | {string.Join(" | ", row.Select(Entry))} |");
        }

        Summarise(results);
    }

    private static void Summarise(CellResult[] results)
    {
        Console.WriteLine();
        foreach (var result in results.Where(result => Misses(result, result.Adjusted) || Misses(result, result.Unadjusted)))
        {
            Console.WriteLine($"Misses: {Line(result)}");
        }

        Accuracy[] all = [.. results.SelectMany(result => new[] { result.Adjusted, result.Unadjusted }).OfType<Accuracy>()];
        var rootMeanSquare = Math.Sqrt(all.Average(accuracy => accuracy.BiasInErrors * accuracy.BiasInErrors));
        Console.WriteLine(
            Invariant(
                $"Bias in Monte Carlo errors: root mean square {rootMeanSquare:0.00}, largest {all.Max(each => Math.Abs(each.BiasInErrors)):0.0}"
            )
        );
        Console.WriteLine(
            Invariant($"False alarms: {results.Average(result => result.Alarmed):P2}, at most {results.Max(result => result.Alarmed):P2} in a cell")
        );
    }

    private static CellResult[] Measure(IEnumerable<GridCell> cells, int trials, string[] words) =>
        [.. cells.Where(cell => words.All(cell.ToString().Contains)).Select(cell => Measure(cell, trials))];

    private static CellResult Measure(GridCell cell, int trials)
    {
        var result = CellResult.Measure(cell, trials, new RunContext());
        Console.Error.WriteLine(Line(result));
        return result;
    }

    private static bool Misses(CellResult result, Accuracy? accuracy)
    {
        var covers =
            result.Cell.N >= LargeN
                ? accuracy?.Coverage is >= LeastLargeCoverage and <= MostLargeCoverage
                : accuracy?.Coverage >= LeastSmallCoverage || result.Warned >= NearlyAlways;
        return accuracy is not null && (!covers || Math.Abs(accuracy.BiasInErrors) > MostBiasInErrors || result.FalseFindings > MostFalseFindings);
    }

    private static string Entry(CellResult result)
    {
        var coverage = Invariant($"{100 * result.Adjusted.Coverage:0.0}") + (result.Warned >= NearlyAlways ? "†" : "");
        coverage += result.FalseFindings is { } share ? Invariant($" ({100 * share:0.0})") : "";
        return Misses(result, result.Adjusted) ? $"**{coverage}**" : coverage;
    }

    private static string Line(CellResult result)
    {
        static string Figures(Accuracy? accuracy) =>
            accuracy is null ? "-" : Invariant($"{100 * accuracy.Coverage:0.0} (bias {accuracy.BiasInErrors:0.0})");
        var shares = Invariant($"warned {100 * result.Warned:0}, alarmed {100 * result.Alarmed:0.0}, refused {100 * result.Refused:0.0}");
        shares += result.FalseFindings is { } share ? Invariant($", false findings {100 * share:0.0}") : "";
        return $"{result.Cell}: adjusted {Figures(result.Adjusted)}, unadjusted {Figures(result.Unadjusted)}; {shares}";
    }
}
