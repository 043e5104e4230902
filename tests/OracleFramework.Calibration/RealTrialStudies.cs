using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Replay;
using OracleFramework.Studies;

namespace OracleFramework.Calibration;

/// <summary>What the designs save on the public trials, and how often their intervals cover there, as rows of Markdown tables.</summary>
internal sealed class RealTrialStudies(IOracle oracle, int runs, string folder)
{
    private static readonly RunContext OneThread = new() { Threads = 1 };

    /// <summary>Only the cases whose name holds every word are run.</summary>
    public void Report(string[] words)
    {
        var cases = RealTrial.All.SelectMany(CasesOf).Where(each => words.All(each.Name.Contains));
        foreach (var (name, run) in cases)
        {
            Console.WriteLine($"| {name} | {string.Join(" | ", run())} |");
        }
    }

    private static string Saved(Saving saving) => $"{100 * saving.Share:F1}% ({100 * saving.Lower:F1} to {100 * saving.Upper:F1})";

    private static int[] RowsWithOutcome(TrialData trial) => [.. Enumerable.Range(0, trial.Rows).Where(row => !double.IsNaN(trial.Outcomes.Span[row]))];

    private IEnumerable<(string Name, Func<string[]> Run)> CasesOf(RealTrial trial)
    {
        yield return ($"allocation {trial.Name}", () => Allocation(trial));
        foreach (var history in new[] { null, trial.HistorySize }.Distinct())
        {
            var name = $"{trial.Name} {(history is null ? "fresh" : "informed")}";
            yield return ($"targeting {name}", () => Targeting(trial, history));
            yield return ($"coverage {name}", () => Coverage(trial, history ?? 0));
        }
    }

    /// <summary>Without a frame: the rows, n, and the savings by adjustment and by allocation.</summary>
    private string[] Allocation(RealTrial trial)
    {
        var result = new ReplayStudy(trial.Read(folder), new ReplayOptions { Oracles = [oracle], Replications = runs }).Run();
        return [$"{result.Rows:N0}", $"{result.N:N0}", Saved(result.Results[1].AgainstUnadjusted), Saved(result.Results[0].AgainstBalanced)];
    }

    /// <summary>With every row outside the history as the frame: the sizes, the saving against a random sample, and the three gains.</summary>
    private string[] Targeting(RealTrial trial, int? history)
    {
        var data = trial.Read(folder);
        var design = new DesignOptions { FrameSize = RowsWithOutcome(data).Length - (history ?? 0) };
        var result = new ReplayStudy(data, new() { Oracles = [oracle], N = trial.N, Design = design, HistorySize = history, Replications = runs }).Run();
        Saving[] savings = [result.Results[0].AgainstBalanced, result.Gains!.Adjusting, result.Gains.Targeting, result.Gains.ArmChoice];
        return [$"{trial.N:N0} of {design.FrameSize:N0}", $"{history:N0}", .. savings.Select(Saved)];
    }

    /// <summary>Each row keeps its outcome under either arm, so the effect is 0: the share of intervals that hold it, and the bias in Monte Carlo errors.</summary>
    private string[] Coverage(RealTrial trial, int historyRows)
    {
        var data = trial.Read(folder);
        var (rows, effects) = (RowsWithOutcome(data), new (double, double, double)[runs]);
        double[] OutcomesOf(int[] own) => Array.ConvertAll(own, row => data.Outcomes.Span[row]);
        new RunContext().For(runs, run =>
        {
            var order = Array.ConvertAll(new RandomSource(1, trial.Name, run).Permutation(rows.Length), place => rows[place]);
            var (earlier, frame) = (order[..historyRows], order[historyRows..]);
            var design = new Design(trial.N, hasCovariates: true, new DesignOptions { FrameSize = frame.Length });
            if (historyRows > 0)
            {
                design = design.WithHistory(new History { Covariates = data.Covariates!.Take(earlier), Outcomes = OutcomesOf(earlier) }, oracle, OneThread);
            }

            var experiment = design.Run(data.Covariates!.Take(frame), OutcomesOf(frame), OutcomesOf(frame), oracle, seed: run, OneThread);
            var estimate = EffectEstimator.Estimate(design.ForEstimation(experiment, OneThread), oracle, design.Estimation, OneThread);
            effects[run] = (estimate.Estimate, estimate.Lower, estimate.Upper);
        });
        var accuracy = Accuracy.Of(effects, effect: 0);
        return [$"{runs}", $"{100 * accuracy.Coverage:F1}%", $"{accuracy.BiasInErrors:F1}"];
    }
}
