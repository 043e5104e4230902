using System.Numerics.Tensors;
using OracleFramework.Oracles;

namespace OracleFramework.Estimation;

/// <summary>What one fit chose, and had to say.</summary>
internal sealed record FitRecord(int Arm, string Description, IReadOnlyList<string> Notes);

/// <summary>Gives every unit means that were fitted without its own group or fold.</summary>
internal sealed class CrossFitting(Trial trial, IOracle oracle, EstimationOptions options, RunContext context)
{
    // More folds leave each model more rows, which matters most where fits are cheapest.
    private static readonly (int MostRows, int Folds)[] DefaultFolds = [(2000, 10), (100_000, 5), (int.MaxValue, 2)];

    private readonly int _repeats = trial.Groups.IsEmpty ? options.Repeats : 1;
    private readonly ArmColumns _means = ArmColumns.Zeros(trial.ArmCount, trial.Rows);
    private readonly List<FitRecord> _fits = [];

    /// <summary>What to learn in place of the outcomes, NaN where they are. The folds stay the same.</summary>
    public double[]? Targets { get; init; }

    /// <summary>Every fit that <see cref="Score"/> made, in a fixed order.</summary>
    public IReadOnlyList<FitRecord> Fits => _fits;

    /// <summary>Each unit's group, or its fold in the first repeat.</summary>
    public int[] FirstFolds { get; private set; } = [];

    public ArmScores Score()
    {
        for (var repeat = 0; repeat < _repeats; repeat++)
        {
            var folds = trial.Groups.IsEmpty ? RandomFolds(repeat) : trial.Groups.ToArray();
            FirstFolds = repeat == 0 ? folds : FirstFolds;
            AddPredictions(folds, repeat);
        }

        return new ArmScores(trial, _means);
    }

    private int[] RandomFolds(int repeat)
    {
        var count = options.Folds ?? DefaultFolds.First(size => trial.Rows <= size.MostRows).Folds;
        return Folds.Deal(trial, count, new RandomSource(context.Seed, "folds", repeat));
    }

    private void AddPredictions(int[] folds, int repeat)
    {
        var parts = Partition.ByLabel(folds);
        int[] arms = [.. trial.TreatedArmsByName.Reverse(), Arm.Control];
        var fits = new FitRecord[arms.Length * parts.Length];
        var finished = 0;
        context.For(fits.Length, job =>
        {
            var (rows, arm) = (parts[job / arms.Length], arms[job % arms.Length]);
            var own = context.Child("mean fit", (repeat * fits.Length) + job, fits.Length);
            var heldOut = folds[rows[0]];
            var others = Spans.RowsWhere(trial.Rows, row => folds[row] != heldOut);
            fits[job] = Predict(arm, rows, trial.HasGaps ? Array.FindAll(others, trial.IsObserved) : others, own);
            var finishedShare = (double)Interlocked.Increment(ref finished) / fits.Length;
            context.Progress?.Report((repeat + finishedShare) / _repeats);
        });
        _fits.AddRange(fits);
    }

    private FitRecord Predict(int arm, int[] rows, int[] others, RunContext own)
    {
        var task = ArmRows.Task(Targets is null ? trial : trial with { Outcomes = Targets }, TrainingRows(arm, others, own), own, meanOnly: true);
        var model = oracle.Train(task);
        var predictions = model.PredictMean(trial.CovariatesOf(rows), own);

        // A mean stays within one range of its training outcomes, so that a wild extrapolation cannot swamp the estimate.
        var least = TensorPrimitives.Min(task.Outcomes.Span);
        var most = TensorPrimitives.Max(task.Outcomes.Span);
        var range = most - least;
        for (var i = 0; i < rows.Length; i++)
        {
            _means[arm, rows[i]] += Math.Clamp(predictions[i], least - range, most + range) / _repeats;
        }

        return new FitRecord(arm, model.Description, model.Notes);
    }

    private int[] TrainingRows(int arm, int[] others, RunContext own)
    {
        if (others.Length == 0)
        {
            throw new InputException(
                "Not estimable with covariates: every outcome is in one cluster or small block, so there are no others to learn from."
            );
        }

        if (options.LastBatchOnly)
        {
            var batches = trial.Batches.Span.Gather(others);
            others = others.Gather(batches.RowsEqualTo(batches.Max()));
        }

        var rows = ArmRows.OrAll(trial, arm, others);
        return options.Thin ? ArmRows.Thin(trial, rows, own) : rows;
    }
}
