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
        var terms = new double[1 + curves.Sum(curve => curve.Terms)];
        var basis = new Matrix(terms.Length, features.Rows);
        for (var row = 0; row < features.Rows; row++)
        {
            Evaluate(curves, features.Row(row), terms);
            for (var term = 0; term < terms.Length; term++)
            {
                basis[term, row] = terms[term];
            }
        }

        return basis;
    }

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        var terms = new double[coefficients.Length];
        for (var row = 0; row < predictions.Length; row++)
        {
            Evaluate(curves, features.Row(row), terms);
            var sum = Vectorised.Dot(terms, coefficients);
            predictions[row] = isLogarithm ? WorkingResponse.Variance(sum) : sum;
        }
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("curves", Array.ConvertAll(curves, curve => curve.ToState()))
            .Set("coefficients", coefficients)
            .Set("isLogarithm", isLogarithm ? 1 : 0);

    private static void Evaluate(AdditiveCurve[] curves, ReadOnlySpan<double> row, Span<double> terms)
    {
        terms[0] = 1;
        for (int c = 0, at = 1; c < curves.Length; at += curves[c++].Terms)
        {
            curves[c].Evaluate(row[curves[c].Feature], terms[at..]);
        }
    }
}
