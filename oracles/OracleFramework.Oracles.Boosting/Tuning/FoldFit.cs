using System.Numerics.Tensors;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>A model for each fold, with the predictions and loss on the rows that it left out.</summary>
internal sealed record FoldFit(TreeSettings Settings, TreeSum[] Models, double[] HeldOut, double Loss)
{
    // The variance step tunes a floor afterwards, so a candidate is judged with the floor that suits it.
    private static readonly double[] Floors = [1.0 / 4, 1.0 / 16, 1.0 / 64];

    /// <summary>Whether the loss still fell clearly over the last trees, so that more would help.</summary>
    public bool WantsMoreTrees { get; private init; }

    /// <summary>Trains each fold once. If <paramref name="choosesCount"/>, keeps the first trees only, as many as give the least loss.</summary>
    public static FoldFit Train(LearningTask task, Fold[] folds, TreeSettings settings, bool choosesCount)
    {
        var models = Array.ConvertAll(folds, fold => TreeTrainer.Train(fold.Training, settings));
        if (!choosesCount)
        {
            var heldOut = Fold.Predict(folds, models);
            return new FoldFit(settings, models, heldOut, LossOf(task, heldOut));
        }

        var staged = Fold.Predict(folds, models.Select(model => model.First(0)));
        var best = new FoldFit(settings with { Trees = 0 }, models, [.. staged], LossOf(task, staged));
        var lossHalfway = best.Loss;
        for (int done = 0, count = 1; done < settings.Trees; done = count, count = Math.Min(settings.Trees, count + 1 + (count / 5)))
        {
            TensorPrimitives.Add(staged, Fold.Predict(folds, models.Select(model => new TreeSum(0, model.Range(done, count)))), staged);
            if (LossOf(task, staged) is var loss && loss < best.Loss)
            {
                best = new FoldFit(settings with { Trees = count }, models, [.. staged], loss);
            }

            lossHalfway = 2 * count <= settings.Trees ? best.Loss : lossHalfway;
        }

        return best with
        {
            Models = Array.ConvertAll(models, model => model.First(best.Settings.Trees)),
            WantsMoreTrees = best.Settings.Trees == settings.Trees && best.Loss < 0.98 * lossHalfway,
        };
    }

    /// <summary>Shrinks the trees toward the mean as far as that lowers the loss: the remedy for too many trees where their count is not chosen.</summary>
    public FoldFit ShrinkToBest(LearningTask task, Fold[] folds)
    {
        var means = Fold.Predict(folds, Models.Select(model => model.First(0)));
        var (best, bestShare) = (this, 1.0);
        foreach (var share in (double[])[0.8, 0.6, 0.4, 0.2, 0])
        {
            var shrunk = new double[means.Length];
            TensorPrimitives.Lerp(means, HeldOut, share, shrunk);
            if (LossOf(task, shrunk) is var loss && loss < best.Loss)
            {
                (best, bestShare) = (this with { HeldOut = shrunk, Loss = loss }, share);
            }
        }

        return best with
        {
            Models = Array.ConvertAll(Models, model => model.Shrink(bestShare)),
        };
    }

    private static double LossOf(LearningTask task, double[] predictions)
    {
        if (!task.IsVariance)
        {
            return task.MeanLoss(predictions);
        }

        var floored = new double[predictions.Length];
        return Floors.Min(floor =>
        {
            TensorPrimitives.Max(predictions, floor, floored);
            return task.MeanLoss(floored);
        });
    }
}
