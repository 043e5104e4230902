using System.Globalization;

namespace OracleFramework.Experiments.Stress;

/// <summary>
/// Times each command of an experiment on a CSV frame with 32-character ids, eight numbers and two categories, under the default oracle and batches.
/// It runs once at equal costs, and once with costs and a history.
/// </summary>
internal sealed class FrameBenchmark(string folder, string command, int candidates)
{
    private const int CandidatesPerUnit = 50;
    private const int CandidatesPerHistoryRow = 100;
    private const int Numbers = 8;
    private const string Covariates = "x1,x2,x3,x4,x5,x6,x7,x8,region,segment";

    private readonly Random _random = new(1);
    private readonly Dictionary<string, (double X1, double X2)> _drivers = [];

    public void Run()
    {
        File.WriteAllLines(PathOf("frame.csv"), Enumerable.Range(0, candidates).Select(_ => NewPerson().Line).Prepend($"id,{Covariates}"));
        var history = Enumerable.Range(0, candidates / CandidatesPerHistoryRow).Select(row => (Person: NewPerson(), Arm: row % 2));
        File.WriteAllLines(
            PathOf("history.csv"),
            history.Select(row => $"{row.Person.Line},{row.Arm},{Outcome(row.Person.Id, row.Arm)}").Prepend($"id,{Covariates},arm,outcome")
        );

        var units = candidates / CandidatesPerUnit;
        RunExperiment("plain.db", "--n", $"{units}");
        RunExperiment(
            "costs-and-history.db",
            ["--costs", "1,3", "--budget", $"{2 * units}", "--history", PathOf("history.csv"), "--history-outcome", "outcome", "--history-treatment", "arm"]
        );
    }

    private void RunExperiment(string name, params string[] design)
    {
        var store = PathOf(name);
        void Time(string label, string step, params string[] more)
        {
            var usage = Usage.Of([command, "experiment", step, store, .. more]);
            Console.WriteLine($"{label,-22}  {usage.Seconds,6:0.0}  {usage.CpuSeconds,5:0.0}  {usage.Megabytes,7:0}  {new FileInfo(store).Length / 1e6,8:0}");
        }

        Console.WriteLine($"{name,-22}  Wall s  CPU s  Peak MB  Store MB");
        Time("init", "init", ["--frame", PathOf("frame.csv"), "--covariates", Covariates, .. design]);
        for (var batch = 1; ; batch++)
        {
            Time($"enrol {batch}", "enrol", "--out", PathOf("arms.csv"));
            var answers = File.ReadLines(PathOf("arms.csv")).Skip(1).Select(line => line.Split(','));
            File.WriteAllLines(
                PathOf("outcomes.csv"),
                answers.Select(cells => $"{cells[0]},{Outcome(cells[0], int.Parse(cells[1], CultureInfo.InvariantCulture))}").Prepend("id,outcome")
            );
            Time($"record {batch}", "record", PathOf("outcomes.csv"));
            if (FinishedStatus(store) is { } status)
            {
                Check.That(status.Favoured is [{ Covariate: "x1" }, ..], "the benchmark's policy favours the noisy candidates");
                break;
            }

            Time($"advance to {batch + 1}", "advance");
        }

        Time("status", "status");
        Time("estimate", "estimate");
        Time("export", "export", "--out", PathOf("export.csv"));
    }

    private static ExperimentStatus? FinishedStatus(string store)
    {
        using var experiment = LiveExperiment.Open(store, Hosting.BuiltInOracles.Registry);
        return experiment.Status() is { Complete: true } status ? status : null;
    }

    private (string Id, string Line) NewPerson()
    {
        var id = _random.GetHexString(32);
        double[] x = [.. Enumerable.Range(0, Numbers).Select(_ => Math.Round(_random.NextDouble(), 6))];
        _drivers[id] = (x[0], x[1]);
        return (id, $"{id},{string.Join(',', x)},region {(char)('a' + _random.Next(12))},segment {(char)('a' + _random.Next(4))}");
    }

    /// <summary>The noise of both arms grows twentyfold with x1.</summary>
    private double Outcome(string id, int arm)
    {
        var (x1, x2) = _drivers[id];
        return arm + (2 * Math.Sin(2 * Math.PI * x2)) + (Math.Exp((3 * x1) - 1.5) * MathNet.Numerics.Distributions.Normal.Sample(_random, 0, 1));
    }

    private string PathOf(string name) => Path.Combine(folder, name);
}
