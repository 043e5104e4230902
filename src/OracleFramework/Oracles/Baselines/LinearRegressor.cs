using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Baselines;

/// <summary>An intercept plus slopes. With no slopes it is a constant.</summary>
internal sealed class LinearRegressor(double intercept, double[] slopes) : IRegressor, ISavable
{
    public const string Kind = "linear";

    public static LinearRegressor FromState(ModelState state) => new(state.Number("intercept"), state.Numbers("slopes"));

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        for (var row = 0; row < predictions.Length; row++)
        {
            var values = features.Row(row);
            var sum = intercept;
            for (var j = 0; j < slopes.Length; j++)
            {
                sum += slopes[j] * values[j];
            }

            predictions[row] = sum;
        }
    }

    public ModelState ToState() => new ModelState(Kind).Set("intercept", intercept).Set("slopes", slopes);
}
