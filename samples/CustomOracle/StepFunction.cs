using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace CustomOracle;

/// <summary>The fitted function. It is savable, which a live experiment needs to freeze its policy.</summary>
internal sealed class StepFunction(int feature, double[] heights) : IRegressor, ISavable
{
    public const string Kind = "sample-steps";

    /// <summary>Features are standardised, so equal steps from −2 to 2 cover most rows.</summary>
    public static int StepOf(double value, int steps) => (int)Math.Clamp((value + 2) / 4 * steps, 0, steps - 1);

    public static StepFunction FromState(ModelState state) => new(state.Integers("feature")[0], state.Numbers("heights"));

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        for (var row = 0; row < features.Rows; row++)
        {
            predictions[row] = heights[StepOf(features.Row(row)[feature], heights.Length)];
        }
    }

    public ModelState ToState() => new ModelState(Kind).SetIntegers("feature", feature).Set("heights", heights);
}
