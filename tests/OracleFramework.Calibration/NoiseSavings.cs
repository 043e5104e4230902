using MathNet.Numerics.Statistics;
using OracleFramework.Oracles;
using OracleFramework.Testing;

namespace OracleFramework.Calibration;

/// <summary>What oracles' σ̂ would save on skewed outcomes, as a Markdown table.</summary>
internal static class NoiseSavings
{
    private static readonly int[] SyntheticRows = [200, 2000];

    private static readonly (string File, string Outcome, int[] Rows)[] Real =
    [
        ("charity.csv", "amount", [2000]),
        ("rand_hie.csv", "outpatient", [200, 500]),
        ("rand_hie.csv", "visits", [500, 2000]),
    ];

    /// <summary>On the public trials in a folder, or without one on the synthetic outcomes.</summary>
    public static void Report(IOracle[] oracles, int draws, string? folder)
    {
        void Row(string name, int rows, Func<IOracle, double[]> saved) =>
            Console.WriteLine($"| {name} | {rows} | {string.Join(" | ", oracles.Select(oracle => Percent(saved(oracle))))} |");

        Console.WriteLine($"| Outcome | Rows | {string.Join(" | ", oracles.Select(oracle => $"`{oracle.Name}`"))} |");
        foreach (var (file, outcome, sizes) in folder is null ? [] : Real)
        {
            var data = RealOutcomes.Read(Path.Combine(folder!, file), outcome);
            Array.ForEach(sizes, rows => Row($"{file}, {outcome}", rows, oracle => data.SavedInDraws(oracle, rows, draws)));
        }

        foreach (var name in folder is null ? SkewedOutcomes.Names : [])
        {
            var title = $"{name} (true sds: {100 * SkewedOutcomes.MostSaved(name):F0})";
            Array.ForEach(SyntheticRows, rows => Row(title, rows, oracle => SkewedOutcomes.SavedInDraws(name, oracle, rows, draws)));
        }
    }

    private static string Percent(double[] shares) => $"{100 * shares.Mean():F1} ± {100 * shares.StandardDeviation() / Math.Sqrt(shares.Length):F1}";
}
