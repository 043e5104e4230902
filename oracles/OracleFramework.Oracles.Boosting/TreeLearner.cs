using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>A tree ensemble trained by ML.NET, with as few trainings as its free settings and the number of rows allow.</summary>
internal sealed class TreeLearner(string name, TreeChoices choices) : ILearner
{
    private const int MostRowsToTuneOn = 20_000;

    public LearnerFit Fit(LearningTask task)
    {
        if (choices.SizeIsFixed && !task.IsVariance)
        {
            var settings = choices.Start(task);
            return WithLazyFolds(task, settings, TreeTrainer.Train(task, settings));
        }

        if (choices.SizeIsFixed || task.Rows <= 2 * MostRowsToTuneOn)
        {
            // The folds' models are already trained, and their average is smoother than a refit.
            var fit = Search(task);
            return Result(task, fit.Settings, TreeSum.Average(fit.Models), () => fit.HeldOut);
        }

        // A sample settles the size of a tree. All the rows support more trees than it does, so their count is chosen again.
        var sampled = Search(task.Head(MostRowsToTuneOn)).Settings;
        var growth = Math.Cbrt((double)task.Rows / MostRowsToTuneOn);
        var full = new TreeSearch(choices, task, [Fold.Of(task, 0, Math.Min(task.Rows / 10, MostRowsToTuneOn))]).ChooseCount(
            sampled with
            {
                Trees = choices.Trees ?? (sampled.Boosts ? Math.Clamp(2 * sampled.Trees, 30, 600) : 60),
                Leaves = choices.Leaves ?? (int)(sampled.Leaves * growth),
                Bins = 255,
                RowShare = 1,
            }
        );
        return WithLazyFolds(task, full.Settings, full.Models[0]);
    }

    private static Fold[] Folds(LearningTask task) =>
        Fold.Split(
            task,
            task.Rows switch
            {
                < TreeSearch.SmallRows => 3,
                <= 5_000 => 5,
                <= 100_000 => 3,
                _ => 2,
            }
        );

    private FoldFit Search(LearningTask task) => new TreeSearch(choices, task, Folds(task)).Run(choices.Start(task));

    private LearnerFit WithLazyFolds(LearningTask task, TreeSettings settings, TreeSum model) => Result(task, settings, model, () =>
        {
            var folds = Folds(task);
            return Fold.Predict(
                folds,
                folds.Select(fold => TreeTrainer.Train(fold.Training, settings with { Trees = Math.Max(1, settings.Trees) }).First(settings.Trees))
            );
        });

    private LearnerFit Result(LearningTask task, TreeSettings settings, TreeSum model, Func<double[]> heldOut) =>
        new(model.ToEnsemble(), $"{name} ({settings})", heldOut)
        {
            Note =
                2 * choices.MinLeaf > task.Rows
                    ? $"With {task.Rows} rows, {name} cannot fill two leaves of minLeaf = {choices.MinLeaf}, so it fell back to a constant."
                    : null,
        };
}
