using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>An intercept plus a Gaussian bump at each centre; for a variance, the exponential of that.</summary>
internal sealed class GaussianProcessRegressor(RadialFeatures space, double[][] centres, double[] weights, bool isLogarithm) : IRegressor, ISavable
{
    public const string Kind = "gaussian-process";

    public static GaussianProcessRegressor FromState(ModelState state)
    {
        var space = RadialFeatures.FromState(state.Child("space"));
        return new GaussianProcessRegressor(
            space,
            [.. state.Numbers("centres").Chunk(Math.Max(1, space.Features.Length))],
            state.Numbers("weights"),
            state.Number("isLogarithm") != 0
        );
    }

    public void Predict(FeatureMatrix features, Span<double> predictions) =>
        BasisFit.Predict(features, rows => space.Kernels(rows, centres), weights, isLogarithm, predictions);

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("space", space.ToState())
            .Set("centres", centres.SelectMany(centre => centre).ToArray())
            .Set("weights", weights)
            .Set("isLogarithm", isLogarithm ? 1 : 0);
}
