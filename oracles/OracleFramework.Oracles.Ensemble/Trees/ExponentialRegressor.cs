using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>A variance from a regressor of its logarithm.</summary>
internal sealed class ExponentialRegressor(IRegressor logarithm) : IRegressor, ISavable
{
    public const string Kind = "exponential";

    public static ExponentialRegressor FromState(ModelState state, OracleRegistry registry) => new(registry.LoadRegressor(state.Child("logarithm")));

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        logarithm.Predict(features, predictions);
        foreach (ref var prediction in predictions)
        {
            prediction = Math.Exp(prediction);
        }
    }

    public ModelState ToState() => new ModelState(Kind).Set("logarithm", ModelState.Of(logarithm));
}
