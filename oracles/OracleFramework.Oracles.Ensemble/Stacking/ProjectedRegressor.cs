using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>A regressor that sees only some of the features.</summary>
internal sealed class ProjectedRegressor(IRegressor inner, int[] columns) : IRegressor, ISavable
{
    public const string Kind = "projected";

    public static LearnerFit Fit(ILearner learner, LearningTask task, int[] columns) =>
        columns.Length == task.Features.Columns
            ? learner.Fit(task)
            : Wrap(learner.Fit(task with { Features = task.Features.TakeColumns(columns) }), columns);

    public static ProjectedRegressor FromState(ModelState state, OracleRegistry registry) =>
        new(registry.LoadRegressor(state.Child("inner")), state.Integers("columns"));

    public void Predict(FeatureMatrix features, Span<double> predictions) => inner.Predict(features.TakeColumns(columns), predictions);

    public ModelState ToState() => new ModelState(Kind).Set("inner", ModelState.Of(inner)).SetIntegers("columns", columns);

    private static LearnerFit Wrap(LearnerFit fit, int[] columns) =>
        new(new ProjectedRegressor(fit.Regressor, columns), $"{fit.Description} on {columns.Length} selected", fit.HeldOut.ToArray)
        {
            NoiseShares = fit.NoiseShares,
            Reweight = fit.Reweight is { } reweight ? weights => Wrap(reweight(weights), columns) : null,
        };
}
