using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;
using OracleFramework.Oracles.Boosting;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.MLNet;

/// <summary>A user's pipeline, with guards against the ways in which ML.NET's trainers go wrong in silence.</summary>
internal sealed class PipelineLearner(string name, Func<MLContext, IEstimator<ITransformer>> pipeline) : ILearner
{
    private const int Folds = 5;
    private const int MostRowsToCheck = 50_000;
    private const double TypicalFloor = 1.0 / 16;

    public LearnerFit Fit(LearningTask task)
    {
        var model = Train(task);
        double[] CrossFit() => task.CrossFit(Folds, Train);
        var note =
            model.Transformer is null && !task.IsVariance
                ? $"'{name}' fitted its {task.Rows} training rows no better than a constant, as when a trainer finds no split or diverges, so the fit fell back to the sample mean."
                : null;
        if (!task.IsVariance || model.Transformer is null)
        {
            return new LearnerFit(model.Flatten(), name, CrossFit) { Note = note };
        }

        // Settings that suit a mean overfit squared residuals. Held-out predictions show how much of the fit to keep, and at what level.
        var heldOut = CrossFit();
        var (mean, level) = (TensorPrimitives.Average(task.Targets.Span), heldOut.Average());
        var slope = level > 0 ? mean / level : 0;
        double[] Shrunk(double share) => Array.ConvertAll(heldOut, value => ((1 - share) * mean) + (share * slope * value));
        var best = Enumerable
            .Range(0, 11)
            .Select(step => step / 10.0)
            .MinBy(share => task.MeanLoss(Array.ConvertAll(Shrunk(share), value => Math.Max(value, TypicalFloor))));
        return new LearnerFit(model.Map((1 - best) * mean, best * slope).Flatten(), name, () => Shrunk(best));
    }

    private static bool EndsIn<TModel>(IEstimator<ITransformer> estimator)
        where TModel : class =>
        estimator is IEstimator<RegressionPredictionTransformer<TModel>> or IEstimator<TransformerChain<RegressionPredictionTransformer<TModel>>>;

    // ML.NET reports both of these as bad arguments to its own constructors.
    private static bool FoundNoSplit(ArgumentException error) =>
        error is ArgumentNullException && error.StackTrace?.Contains("Microsoft.ML.Trainers.LightGbm.", StringComparison.Ordinal) == true;

    private static bool Diverged(ArgumentException error) => error.Message.Contains("linear predictor with non-finite", StringComparison.Ordinal);

    private PipelineRegressor Train(LearningTask task)
    {
        var constant = new PipelineRegressor(null, TensorPrimitives.Average(task.Targets.Span));

        // FastTree starts from 0, so labels are centred, except for the two trainers that need them not negative.
        var sample = pipeline(new MLContext(0));
        var offset =
            EndsIn<FastTreeTweedieModelParameters>(sample) || EndsIn<PoissonRegressionModelParameters>(sample)
                ? Math.Min(0, TensorPrimitives.Min(task.Targets.Span))
                : constant.Offset;
        ITransformer transformer;
        try
        {
            transformer = MLNetBridge.Train(task, offset, (context, data) => pipeline(context).Fit(data));
        }
        catch (ArgumentException error) when (FoundNoSplit(error) || Diverged(error))
        {
            return constant;
        }

        var head = task.Head(MostRowsToCheck);
        var scores = new double[head.Rows];
        new PipelineRegressor(transformer, 0).Predict(head.Features, scores);

        // Without a split, FastTree scores every row 0 and FastForest NaN, and SDCA can diverge. None of these beats a constant.
        var targets = head.Targets.Span;
        var residuals = new double[head.Rows];
        TensorPrimitives.Subtract(targets, scores, residuals);
        return TensorPrimitives.StdDev<double>(residuals) < (1 - 1e-9) * TensorPrimitives.StdDev(targets)
            ? new PipelineRegressor(transformer, residuals.Average())
            : constant;
    }
}
