using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>A short search over tree size and count by held-out loss. Every step costs a training for each fold, so it stops at the first that does not pay.</summary>
internal sealed class TreeSearch(TreeChoices choices, LearningTask task, Fold[] folds)
{
    /// <summary>Below this many rows, a training's fixed cost dominates and the search is at its shortest.</summary>
    public const int SmallRows = 600;

    private const int MostLeaves = 1024;
    private const int MostTrees = 2000;

    public FoldFit Run(TreeSettings start)
    {
        var best = Train(start);
        var rows = folds[0].Training.Rows;
        for (var settings = start; choices.Leaves is null && (!start.Boosts || best.Settings.Trees > 0);)
        {
            // Trees that the rows cannot fill would repeat the last training.
            var leaves = Math.Min(Math.Min(3 * settings.Leaves, MostLeaves), rows / (settings.MinLeaf * (start.Boosts ? 3 : 1)));
            if (leaves < 2 * settings.Leaves || Train(settings = settings with { Leaves = leaves }) is var larger && larger.Loss >= best.Loss)
            {
                break;
            }

            best = larger;
        }

        return Lengthen(best);
    }

    /// <summary>Trains once, and again with more trees while they are wanted.</summary>
    public FoldFit ChooseCount(TreeSettings settings) => Lengthen(Train(settings));

    private FoldFit Lengthen(FoldFit best)
    {
        while (
            best.WantsMoreTrees
            && 3 * best.Settings.Trees <= (task.Rows < SmallRows ? 200 : MostTrees)
            && Train(best.Settings with { Trees = 3 * best.Settings.Trees }) is var longer
            && longer.Loss < best.Loss
        )
        {
            best = longer;
        }

        return best;
    }

    private FoldFit Train(TreeSettings settings)
    {
        var choosesCount = settings.Boosts && choices.Trees is null;
        var fit = FoldFit.Train(task, folds, settings, choosesCount);
        return task.IsVariance && !choosesCount ? fit.ShrinkToBest(task, folds) : fit;
    }
}
