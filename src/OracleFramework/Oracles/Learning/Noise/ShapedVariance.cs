using System.Numerics.Tensors;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>σ² = exp(2 · (level + Σ weight · part)), with each part a function of the ranked features.</summary>
internal sealed class ShapedVariance(RankedFeatures ranks, IRegressor[] parts, double[] weights, double level) : IRegressor, ISavable
{
    public const string Kind = "shaped-variance";

    public static ShapedVariance FromState(ModelState state, OracleRegistry registry) =>
        new(
            RankedFeatures.FromStates(state.Children("ranks")),
            Array.ConvertAll(state.Children("parts"), registry.LoadRegressor),
            state.Numbers("weights"),
            state.Number("level")
        );

    public double Of(double shape) => Math.Exp(2 * (level + shape));

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        var ranked = ranks.Apply(features);
        var own = new double[predictions.Length];
        predictions.Clear();
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part].Predict(ranked, own);
            TensorPrimitives.MultiplyAdd(own, weights[part], predictions, predictions);
        }

        foreach (ref var prediction in predictions)
        {
            prediction = Of(prediction);
        }
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("ranks", ranks.ToStates())
            .Set("parts", Array.ConvertAll(parts, ModelState.Of))
            .Set("weights", weights)
            .Set("level", level);
}
