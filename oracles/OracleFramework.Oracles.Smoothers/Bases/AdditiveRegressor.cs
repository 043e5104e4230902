using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>An intercept plus a curve for each feature; for a variance, the exponential of that.</summary>
internal sealed class AdditiveRegressor(AdditiveCurve[] curves, double[] coefficients, bool isLogarithm) : IRegressor, ISavable
{
    public const string Kind = "additive";

    public static AdditiveRegressor FromState(ModelState state) =>
        new(Array.ConvertAll(state.Children("curves"), AdditiveCurve.FromState), state.Numbers("coefficients"), state.Number("isLogarithm") != 0);

    public static Matrix Basis(AdditiveCurve[] curves, FeatureMatrix features)
    {
        var basis = new Matrix(1 + curves.Sum(curve => curve.Terms), features.Rows);
        basis.Row(0).Fill(1);
        for (int c = 0, at = 1; c < curves.Length; at += curves[c++].Terms)
        {
            curves[c].Evaluate(features, basis, at);
        }

        return basis;
    }

    public void Predict(FeatureMatrix features, Span<double> predictions) =>
        BasisFit.Predict(features, rows => Basis(curves, rows), coefficients, isLogarithm, predictions);

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("curves", Array.ConvertAll(curves, curve => curve.ToState()))
            .Set("coefficients", coefficients)
            .Set("isLogarithm", isLogarithm ? 1 : 0);
}
