using System.Numerics.Tensors;
using OracleFramework.Oracles;

namespace OracleFramework.Estimation;

/// <summary>Gives every unit means that were fitted without its own group or fold.</summary>
internal static class CrossFitting
{
    /// <summary>Scores the data. <paramref name="onFit"/> sees each fitted model with its arm, in a fixed order.</summary>
    public static Scores Score(
        TrialData data,
        IOracle oracle,
        EstimationOptions options,
        RunContext context,
        Action<bool, string, IReadOnlyList<string>>? onFit = null
    )
    {
        var repeats = data.Groups.IsEmpty ? options.Repeats : 1;

        // More folds leave each model more rows, which matters most where fits are cheapest.
        var folds = options.Folds
            ?? data.Rows switch
            {
                <= 2000 => 10,
                <= 100_000 => 5,
                _ => 2,
            };
        var scores = new Scores(data, new double[data.Rows], new double[data.Rows]);
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            var labels = data.Groups.IsEmpty
                ? Partition.IntoFolds(data, folds, new RandomSource(context.Seed, "folds", repeat))
                : data.Groups.ToArray();
            scores = repeat == 0 ? scores with { Folds = labels } : scores;
            var parts = Partition.ByLabel(labels);
            var fits = new (string Description, IReadOnlyList<string> Notes)[2 * parts.Length];
            var finished = 0;
            context.For(fits.Length, job =>
            {
                var (rows, treated) = (parts[job / 2], job % 2 == 0);
                var own = context.Child("mean fit", (repeat * fits.Length) + job, fits.Length);
                var (model, least, most) = FitWithout(labels[rows[0]], labels, data, treated, oracle, options, own);
                fits[job] = (model.Description, model.Notes);
                var predictions = model.PredictMean(data.Covariates?.Take(rows) ?? Covariates.None(rows.Length), own);
                var means = treated ? scores.MeanTreated : scores.MeanControl;
                for (var i = 0; i < rows.Length; i++)
                {
                    means[rows[i]] += Math.Clamp(predictions[i], least, most) / repeats;
                }

                context.Progress?.Report((repeat + ((double)Interlocked.Increment(ref finished) / fits.Length)) / repeats);
            });
            for (var job = 0; job < fits.Length; job++)
            {
                onFit?.Invoke(job % 2 == 0, fits[job].Description, fits[job].Notes);
            }
        }

        return scores;
    }

    /// <summary>A model, and bounds on its means: one range beyond its training outcomes, so that a wild extrapolation cannot swamp the estimate.</summary>
    private static (FittedOracle Model, double Least, double Most) FitWithout(
        int label,
        int[] labels,
        TrialData data,
        bool treated,
        IOracle oracle,
        EstimationOptions options,
        RunContext context
    )
    {
        var others = Spans.RowsWhere(data.Rows, row => labels[row] != label);
        if (options.LastBatchOnly)
        {
            var batches = data.Batches.Span.Gather(others);
            others = others.Gather(batches.RowsEqualTo(batches.Max()));
        }

        // A tiny group can lack an arm. Any function of the other group keeps the estimate unbiased, so the other arm stands in.
        var arms = data.Treated.Span.Gather(others);
        var rows = others.Gather(arms.RowsEqualTo(arms.Contains(treated) ? treated : !treated));
        var task = ArmRows.Task(data, options.Thin ? ArmRows.Thin(data, rows, context) : rows, context, meanOnly: true);
        double least = TensorPrimitives.Min(task.Outcomes.Span),
            most = TensorPrimitives.Max(task.Outcomes.Span);
        return (oracle.Train(task), least - (most - least), most + (most - least));
    }
}
