using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>A tree ensemble trained by ML.NET, with as few trainings as its free settings and the number of rows allow.</summary>
internal sealed class TreeLearner(string name, TreeChoices choices) : ILearner
{
    private const int MostRowsToTuneLightGbmOn = 20_000;
    private const int MostRowsToHoldOut = 20_000;

    // A refit doubles the cost, and on more rows the mean's error adds little to an estimate's.
    private const int MostRowsToReweight = 5000;

    // ML.NET grows its own trees on one thread, at a cost for every leaf.
    private const int MostRowsToTuneOnOneThread = 3000;
    private const int MostFastTreeLeaves = 40;
    private const int MostForestLeaves = 700;
    private const int TreesOfALargeForest = 30;

    private bool IsLightGbm => choices.Method == TreeMethod.LightGbm;

    private int MostRowsToTuneOn => IsLightGbm ? MostRowsToTuneLightGbmOn : MostRowsToTuneOnOneThread;

    public LearnerFit Fit(LearningTask task)
    {
        if (choices.SizeIsFixed && !task.IsVariance)
        {
            var settings = choices.Start(task);
            return WithLazyFolds(task, settings, TreeTrainer.Train(task, settings));
        }

        if (choices.SizeIsFixed || task.Rows <= 2 * MostRowsToTuneOn)
        {
            return Averaged(task, Search(task));
        }

        return IsLightGbm ? LargeLightGbm(task) : LargeOnOneThread(task);
    }

    private LearnerFit LargeLightGbm(LearningTask task)
    {
        // A sample settles the size of a tree, and their count is chosen again on all the rows.
        var sampled = TunedOnASample(task);
        var growth = Math.Cbrt((double)task.Rows / MostRowsToTuneOn);
        var full = new TreeSearch(choices, task, [Fold.Of(task, 0, Math.Min(task.Rows / 10, MostRowsToHoldOut))]).ChooseCount(
            sampled with
            {
                Trees = choices.Trees ?? TreesAfter(sampled),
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

    /// <summary>A sample settles the size of a tree. The folds then share the trees, so that each is grown once and also gives held-out predictions.</summary>
    private LearnerFit LargeOnOneThread(LearningTask task)
    {
        var sampled = TunedOnASample(task);
        var (start, folds) = (choices.Start(task), Folds(task));
        var timesTheSample = (double)task.Rows / MostRowsToTuneOn;
        var (trees, leaves) = start.Boosts
            ? (TreesAfter(sampled), Math.Min(MostFastTreeLeaves, sampled.Leaves * Math.Cbrt(timesTheSample)))
            : (TreesOfALargeForest / folds.Length, Math.Min(MostForestLeaves, sampled.Leaves * Math.Pow(timesTheSample, 2.0 / 3)));
        var settings = start with { Trees = choices.Trees ?? trees, Leaves = choices.Leaves ?? (int)leaves };
        return Averaged(task, new TreeSearch(choices, task, folds).ChooseCount(settings));
    }

    /// <summary>All the rows support more boosted trees than a sample does.</summary>
    private static int TreesAfter(TreeSettings sampled) => Math.Clamp(2 * sampled.Trees, 30, 600);

    /// <summary>The folds' models are already trained, and their average is smoother than a refit.</summary>
    private LearnerFit Averaged(LearningTask task, FoldFit fit) => Result(task, fit.Settings, TreeSum.Average(fit.Models), () => fit.HeldOut);

    private TreeSettings TunedOnASample(LearningTask task)
    {
        var sample = task.Head(MostRowsToTuneOn);
        return new TreeSearch(choices, sample, [Fold.Of(sample, 0, sample.Rows / 3)]).Run(choices.Start(sample)).Settings;
    }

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
            Reweight = settings.Boosts && !choices.SizeIsFixed && task.Rows <= MostRowsToReweight ? weights => Fit(task with { Weights = weights }) : null,
        };
}
