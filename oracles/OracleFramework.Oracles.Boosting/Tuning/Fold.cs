using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>Consecutive rows of a task to score, and the other rows to train on. A task's rows are in a random order.</summary>
internal sealed record Fold(LearningTask Training, FeatureMatrix Scored)
{
    /// <summary>Folds that score all the rows, in order.</summary>
    public static Fold[] Split(LearningTask task, int folds) =>
        [.. Enumerable.Range(0, folds).Select(fold => Of(task, (int)((long)task.Rows * fold / folds), (int)((long)task.Rows * (fold + 1) / folds)))];

    public static Fold Of(LearningTask task, int start, int end)
    {
        var training =
            start == 0 ? task.Slice(end, task.Rows - end)
            : end == task.Rows ? task.Slice(0, start)
            : task.Take([.. Enumerable.Range(0, start), .. Enumerable.Range(end, task.Rows - end)]);
        return new Fold(
            training with
            {
                Context = task.Context with { Seed = unchecked(task.Context.Seed + start) },
            },
            task.Features.Slice(start, end - start)
        );
    }

    /// <summary>Each fold's scored rows predicted by its own model, one fold after another.</summary>
    public static double[] Predict(Fold[] folds, IEnumerable<TreeSum> models)
    {
        var predictions = new double[folds.Sum(fold => fold.Scored.Rows)];
        var offset = 0;
        foreach (var (fold, model) in folds.Zip(models))
        {
            var ensemble = model.ToEnsemble();
            fold.Training.Context.ForBlocks(fold.Scored.Rows, 8192, (start, count) =>
                ensemble.Predict(fold.Scored.Slice(start, count), predictions.AsSpan(offset + start, count))
            );
            offset += fold.Scored.Rows;
        }

        return predictions;
    }
}
