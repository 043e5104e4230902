using System.Diagnostics;
using OracleFramework.Designs;
using OracleFramework.Hosting;

namespace OracleFramework.Experiments.Stress;

/// <summary>Times the real command on a file of units with ten covariates and random 32-character ids, under a boosted policy.</summary>
internal static class Benchmark
{
    private const int FirstBatch = 20_000;
    private const int SingleCalls = 200;
    private static readonly string[] _names = [.. Enumerable.Range(1, 10).Select(column => $"x{column}")];

    public static void Run(string folder, string command)
    {
        Console.WriteLine("    Units  Assign s  CPU s  Peak MB  Store MB  Status s  Probability us  One assign ms  Probabilities");
        foreach (var units in new[] { 100_000, 300_000, 1_000_000 })
        {
            var (store, file) = (Path.Combine(folder, $"{units}.db"), Path.Combine(folder, "units.csv"));
            var random = new Random(1);
            Prepare(store, units, random);
            File.WriteAllLines(
                file,
                Enumerable
                    .Range(0, units)
                    .Select(_ => $"{random.GetHexString(32)},{string.Join(',', _names.Select(_ => Math.Round(random.NextDouble(), 6)))}")
                    .Prepend($"id,{string.Join(',', _names)}")
            );

            var assign = Usage.Of(command, "experiment", "assign", store, file, "--out", Path.Combine(folder, "arms.csv"));
            var status = Usage.Of(command, "experiment", "status", store);
            using var experiment = LiveExperiment.Open(store, BuiltInOracles.Registry);
            var batch = experiment.Status().Batches[1];
            Check.That(
                batch.Assigned == units && batch.Propensity!.Max - batch.Propensity.Min > 0.3,
                "the benchmark's policy uses its boosted models"
            );
            var arrivals = Enumerable.Range(0, 1000).Select(_ => _names.ToDictionary(name => name, object? (_) => random.NextDouble())).ToArray();
            var probability = MedianSeconds(100_000, call => experiment.Probability(arrivals[call % arrivals.Length]));
            var single = MedianSeconds(SingleCalls, call => experiment.Assign($"single{call}", arrivals[call]));
            Console.WriteLine(
                $"{units,9:N0}  {assign.Seconds,8:0.0}  {assign.CpuSeconds,5:0.0}  {assign.Megabytes,7:0}  {new FileInfo(store).Length / 1e6,8:0}  {status.Seconds,8:0.0}  "
                    + $"{probability * 1e6,14:0.0}  {single * 1e3,13:0.0}  {batch.Propensity!.Min:0.00} to {batch.Propensity.Max:0.00}"
            );
        }
    }

    private static void Prepare(string store, int units, Random random)
    {
        var design = new DesignOptions { BatchSizes = [FirstBatch, units + (2 * SingleCalls)] };
        using var experiment = LiveExperiment.Create(
            store,
            new ExperimentSettings
            {
                N = design.BatchSizes.Sum(),
                Covariates = _names,
                Oracle = "lightgbm",
                Design = design,
            },
            BuiltInOracles.Registry,
            1
        );
        string[] ids = [.. Enumerable.Range(0, FirstBatch).Select(unit => $"first{unit}")];
        double[][] x = [.. _names.Select(_ => Array.ConvertAll(ids, _ => random.NextDouble()))];
        var answers = experiment.AssignAll(ids, Covariates.FromColumns(x)).Assignments;
        experiment.RecordAll(
            ids,
            answers
                .Select(
                    (answer, unit) =>
                        (10 * Math.Sin(Math.PI * x[0][unit] * x[1][unit]))
                        + (5 * x[2][unit])
                        + ((1 + (12 * Math.Pow(x[0][unit] - 1 + answer.Arm, 2))) * (random.NextDouble() - 0.5))
                )
                .ToArray()
        );
        experiment.Advance();
    }

    /// <summary>The first half of the calls warms up, and the second is timed.</summary>
    private static double MedianSeconds(int timedCalls, Action<int> call)
    {
        var seconds = new double[2 * timedCalls];
        for (var index = 0; index < seconds.Length; index++)
        {
            var start = Stopwatch.GetTimestamp();
            call(index);
            seconds[index] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return seconds[timedCalls..].Order().ElementAt(timedCalls / 2);
    }
}
