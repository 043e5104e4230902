using OracleFramework.Designs;

namespace OracleFramework.Experiments.Stress;

/// <summary>Synthetic units with both potential outcomes. The treated arm is noisy at high x, and the control arm at low x.</summary>
internal sealed class Subjects
{
    private readonly bool _hasCovariates;

    public Subjects(int n, bool hasCovariates = true, int seed = 1, double effect = 1)
    {
        var random = new Random(seed);
        double Noise() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        double[] x = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
        string?[] regions = ["north", "south", "east", null];
        _hasCovariates = hasCovariates;
        Ids = [.. Enumerable.Range(0, n).Select(unit => $"u{unit}")];
        Control = Array.ConvertAll(x, value => (2 * value) + ((0.2 + (2 * (1 - value) * (1 - value))) * Noise()));
        Treated = Array.ConvertAll(x, value => (2 * value) + effect + ((0.2 + (6 * value * value)) * Noise()));
        Covariates = !hasCovariates
            ? Covariates.None(n)
            : new Covariates(
                CovariateColumn.Numeric("x", x.Select((value, unit) => unit % 23 == 22 ? double.NaN : value).ToArray()),
                CovariateColumn.Text("region", x.Select(_ => regions[random.Next(regions.Length)]))
            );
    }

    public string[] Ids { get; }

    public Covariates Covariates { get; }

    public double[] Control { get; }

    public double[] Treated { get; }

    public ExperimentSettings Settings(params int[] sizes) =>
        new()
        {
            N = Ids.Length,
            Covariates = _hasCovariates ? ["x", "region"] : [],
            Oracle = _hasCovariates ? "linear" : null,
            Design = new DesignOptions { BatchSizes = sizes.Length > 0 ? sizes : null },
        };

    public AssignResult Assign(LiveExperiment experiment, int start, int count, bool? autoAdvance = null) =>
        experiment.AssignAll(Ids[start..(start + count)], Covariates.Slice(start, count), new AssignOptions { AutoAdvance = autoAdvance });

    public RecordResult Record(LiveExperiment experiment, int start, int count)
    {
        var answers = Assign(experiment, start, count).Assignments;
        return experiment.RecordAll(
            Ids[start..(start + count)],
            answers.Select((answer, i) => (answer.Arm == 1 ? Treated : Control)[start + i]).ToArray()
        );
    }

    /// <summary>Assigns and records every batch from the open one on.</summary>
    public void Finish(LiveExperiment experiment)
    {
        for (var status = experiment.Status(); !status.Complete; status = experiment.Status())
        {
            Record(experiment, 0, status.Assigned + status.PlacesLeft);
            experiment.Advance();
        }
    }
}
