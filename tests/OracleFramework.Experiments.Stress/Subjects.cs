using System.Globalization;
using OracleFramework.Designs;
using OracleFramework.Hosting;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Stress;

/// <summary>Synthetic units with an outcome under each arm. The treated arm is noisy at high x, the control arm at low x, and further arms everywhere.</summary>
internal sealed class Subjects
{
    private const int HistorySeed = 99;

    private readonly bool _hasCovariates;
    private readonly double[][] _outcomes;

    public Subjects(int n, bool hasCovariates = true, int seed = 1, double effect = 1, int arms = 2)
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
        _outcomes = [Control, Treated, .. Enumerable.Range(2, arms - 2).Select(arm => Array.ConvertAll(x, value => (2 * value) + (arm * effect) + (arm * Noise())))];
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
            Design = new DesignOptions { Arms = _outcomes.Length, BatchSizes = sizes.Length > 0 ? sizes : null },
        };

    /// <summary>Settings that enrol from these subjects, with a history of other such subjects if it has rows.</summary>
    public ExperimentSettings OnFrame(DesignOptions design, int historyRows = 0) =>
        new()
        {
            Frame = new Frame(Ids, Covariates),
            History = historyRows > 0 ? new Subjects(historyRows, seed: HistorySeed, arms: _outcomes.Length).AsHistory() : null,
            Oracle = "linear",
            Design = design with { Arms = _outcomes.Length },
        };

    /// <summary>A past trial in which the arms took turns.</summary>
    public History AsHistory() =>
        new()
        {
            Covariates = Covariates,
            Arms = Enumerable.Range(0, Ids.Length).Select(unit => unit % _outcomes.Length).ToArray(),
            Outcomes = Enumerable.Range(0, Ids.Length).Select(unit => OutcomeOf(unit, unit % _outcomes.Length)).ToArray(),
        };

    /// <summary>The design of these settings, built without a store.</summary>
    public static Design DesignOf(ExperimentSettings settings)
    {
        var n = settings.N > 0 ? settings.N : settings.Design.UnitsInBudget ?? settings.Design.BatchSizes!.Sum();
        var design = new Design(n, settings.Oracle is not null, settings.Design with { FrameSize = settings.Frame?.Ids.Count });
        return settings.History is { } history ? design.WithHistory(history, OracleOf(settings)) : design;
    }

    /// <summary>The experiment run in memory, and the id at each of its places.</summary>
    public (TrialData Trial, string[] Ids) Simulate(ExperimentSettings settings, long seed)
    {
        var design = DesignOf(settings);
        return (design.RunArms(Covariates, [.. _outcomes], OracleOf(settings), seed), Array.ConvertAll(design.Shuffle(seed), row => Ids[row]));
    }

    public AssignResult Assign(LiveExperiment experiment, int start, int count, bool? autoAdvance = null) =>
        experiment.AssignAll(Ids[start..(start + count)], Covariates.Slice(start, count), new AssignOptions { AutoAdvance = autoAdvance });

    public RecordResult Record(LiveExperiment experiment, int start, int count) => Record(experiment, Assign(experiment, start, count).Assignments);

    public RecordResult Record(LiveExperiment experiment, IReadOnlyList<Assignment> answers) =>
        experiment.RecordAll(
            [.. answers.Select(answer => answer.Id)],
            answers.Select(answer => OutcomeOf(int.Parse(answer.Id.AsSpan(1), CultureInfo.InvariantCulture), answer.Arm)).ToArray()
        );

    /// <summary>Assigns or enrols, and records, every batch from the open one on.</summary>
    public void Finish(LiveExperiment experiment)
    {
        for (var status = experiment.Status(); !status.Complete; status = experiment.Status())
        {
            _ = status.Candidates is null ? Record(experiment, 0, status.Assigned + status.PlacesLeft) : Record(experiment, experiment.Enrol().Assignments);
            experiment.Advance();
        }
    }

    private static IOracle? OracleOf(ExperimentSettings settings) => settings.Oracle is { } spec ? BuiltInOracles.Registry.Create(spec) : null;

    private double OutcomeOf(int unit, int arm) => _outcomes[arm][unit];
}
