using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>A weighted sum of regressors.</summary>
internal sealed class StackRegressor(IRegressor[] members, double[] weights) : IRegressor, ISavable
{
    public const string Kind = "stack";

    public static StackRegressor FromState(ModelState state, OracleRegistry registry) =>
        new(Array.ConvertAll(state.Children("members"), registry.LoadRegressor), state.Numbers("weights"));

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        var own = new double[predictions.Length];
        predictions.Clear();
        for (var member = 0; member < members.Length; member++)
        {
            members[member].Predict(features, own);
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(own, weights[member], predictions, predictions);
        }
    }

    public ModelState ToState() => new ModelState(Kind).Set("members", Array.ConvertAll(members, ModelState.Of)).Set("weights", weights);
}
