using MathNet.Numerics.Statistics;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Simulation;
using OracleFramework.Testing;

namespace OracleFramework.Calibration;

/// <summary>
/// What choosing whom to enrol saves against a random sample with the same adjustment, and how often its intervals cover, as a Markdown table.
/// A candidate's outcome is the same under either arm, so the effect is 0 and each run's variance can be summed over the whole frame.
/// </summary>
internal static class FrameSavings
{
    private static readonly RunContext OneThread = new() { Threads = 1 };

    /// <summary>On the public trials in a folder, or without one on synthetic frames; only the cases whose name holds every word.</summary>
    public static void Report(IOracle oracle, int runs, string? folder, string[] words)
    {
        Console.WriteLine("| Outcome | Enrolled | History | Saved, % | Coverage, % | Bias in Monte Carlo errors |");
        foreach (var (name, n, historyRows, draw) in (folder is null ? Synthetic() : Real(folder)).Where(each => words.All(each.ToString().Contains)))
        {
            var results = new (Run Adaptive, Run Random)[runs];
            new RunContext().For(runs, run =>
            {
                var (frame, history) = draw(new RandomSource(1, name, run));
                var design = new Design(n, hasCovariates: true, new DesignOptions { FrameSize = frame.Outcomes.Length });
                design = historyRows > 0 ? design.WithHistory(new History { Covariates = history.Covariates, Outcomes = history.Outcomes }, oracle, OneThread) : design;
                var random = new Design(n, hasCovariates: true, design.Options with { Floor = 0.5 }).WithHistoryOf(design.Learn(1));
                results[run] = (Measure(design, frame, oracle, run), Measure(random, frame, oracle, run));
            });
            var baseline = results.Average(result => result.Random.Variance);
            var (saved, sd) = results.Select(result => 100 * (result.Random.Variance - result.Adaptive.Variance) / baseline).MeanStandardDeviation();
            var accuracy = Accuracy.Of(results.Select(result => result.Adaptive.Effect), effect: 0);
            Console.WriteLine(
                $"| {name} | {n} | {historyRows} | {saved:F1} ± {sd / Math.Sqrt(runs):F1} | {100 * accuracy.Coverage:F1} | {accuracy.BiasInErrors:F1} |"
            );
        }
    }

    private static IEnumerable<Case> Real(string folder)
    {
        foreach (var (file, outcome, n, history) in new[] { ("charity.csv", "amount", 10_000, 10_000), ("rand_hie.csv", "outpatient", 1000, 2000) })
        {
            var data = RealOutcomes.Read(Path.Combine(folder, file), outcome);
            foreach (var rows in new[] { 0, history })
            {
                yield return new Case($"{file}, {outcome}", n, rows, random =>
                {
                    var order = random.Permutation(data.Outcomes.Length);
                    return (data.Take(order[rows..]), data.Take(order[..rows]));
                });
            }
        }
    }

    private static IEnumerable<Case> Synthetic()
    {
        const int N = 2000;
        const int Candidates = 20_000;
        Case Of(string name, int n, int history, Func<int, RandomSource, SkewedOutcomes> draw) =>
            new(name, n, history, random => (draw(Math.Max(Candidates, 5 * n), random), draw(Math.Max(1, history), random)));

        foreach (var history in new[] { 0, N })
        {
            yield return Of("shared-noise", N, history, (rows, random) => OfScenario("shared-noise", rows, random));
            yield return Of("revenue", N, history, (rows, random) => SkewedOutcomes.Draw("revenue", rows, random));
            yield return Of("flat: 1% buy", 5 * N, 5 * history, (rows, random) => SkewedOutcomes.Draw("flat: 1% buy", rows, random));
        }

        yield return new Case("shared-noise, history reversed", N, N, random =>
            (OfScenario("shared-noise", Candidates, random), Reversed(OfScenario("shared-noise", N, random)))
        );
    }

    private static SkewedOutcomes OfScenario(string name, int rows, RandomSource random)
    {
        // With so small a chance of treatment, all but a row or two are controls.
        var drawn = Scenarios.Find(name).Generate(rows, propensity: 0.0001, random.NextInt(int.MaxValue));
        double[] variances = [.. drawn.TrueSd.ToArray().Select(sd => sd * sd)];
        return new SkewedOutcomes(drawn.Trial.Covariates!, drawn.Trial.Outcomes.ToArray(), drawn.TrueMean.ToArray(), variances);
    }

    private static SkewedOutcomes Reversed(SkewedOutcomes rows) =>
        rows with
        {
            Covariates = Covariates.FromColumns([.. rows.Covariates["x1"].Numbers.ToArray().Select(x => 1 - x)], rows.Covariates["x2"].Numbers.ToArray()),
        };

    private static Run Measure(Design design, SkewedOutcomes frame, IOracle oracle, long seed)
    {
        var trial = design.Run(frame.Covariates, frame.Outcomes, frame.Outcomes, oracle, seed, OneThread);
        var estimate = EffectEstimator.Estimate(design.ForEstimation(trial, OneThread), oracle, design.Estimation, OneThread);
        var variance = 0.0;
        foreach (var (place, row) in design.Shuffle(seed).Index())
        {
            var (enrolment, propensity) = (trial.Enrolment.Span[place], trial.Propensities.Span[place]);
            var (treated, control) = (estimate.Units.MeanTreated.Span[place], estimate.Units.MeanControl.Span[place]);
            double Square(double mean) => frame.Variances[row] + Math.Pow(frame.Means[row] - mean, 2);
            variance += (((Square(treated) / propensity) + (Square(control) / (1 - propensity))) / enrolment) - Math.Pow(treated - control, 2);
        }

        return new Run(variance, (estimate.Estimate, estimate.Lower, estimate.Upper));
    }

    private sealed record Run(double Variance, (double, double, double) Effect);

    private sealed record Case(string Name, int N, int HistoryRows, Func<RandomSource, (SkewedOutcomes Frame, SkewedOutcomes History)> Draw)
    {
        public override string ToString() => $"{Name} {(HistoryRows > 0 ? "informed" : "fresh")}";
    }
}
