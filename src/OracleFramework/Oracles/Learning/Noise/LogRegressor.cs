using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>ln σ, up to a constant, from a regressor of |r| to a power that is held within positive bounds.</summary>
internal sealed class LogRegressor(ScaledRegressor bounded, double power) : IRegressor, ISavable
{
    public const string Kind = "logarithm";

    public static LogRegressor FromState(ModelState state, OracleRegistry registry) =>
        new(ScaledRegressor.FromState(state.Child("bounded"), registry), state.Number("power"));

    public double Of(double prediction) => Math.Log(bounded.Unscale(prediction)) / power;

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        bounded.Regressor!.Predict(features, predictions);
        foreach (ref var prediction in predictions)
        {
            prediction = Of(prediction);
        }
    }

    public ModelState ToState() => new ModelState(Kind).Set("bounded", bounded.ToState()).Set("power", power);
}
