using MathNet.Numerics;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>ln σ of an outcome that leaves its usual value with chance p, by an amount of typical size m: σ² ∝ p · m² · (1 − steadiness · p).</summary>
/// <param name="Chance">The log-odds of p.</param>
/// <param name="Amount">ln m.</param>
/// <param name="Steadiness">The amounts' squared mean over their mean square: 1 if they are all the same.</param>
internal sealed record TwoPartSd(CurvedIndex Chance, CurvedIndex Amount, double Steadiness) : IRegressor, ISavable
{
    public const string Kind = "two-part-sd";

    // No finite sample establishes that an event is certain, or impossible.
    private const double FarthestLogOdds = 12;

    public static TwoPartSd FromState(ModelState state) =>
        new(CurvedIndex.FromState(state.Child("chance")), CurvedIndex.FromState(state.Child("amount")), state.Number("steadiness"));

    public double LogSd(double logOdds, double logAmount)
    {
        var chance = SpecialFunctions.Logistic(Math.Clamp(logOdds, -FarthestLogOdds, FarthestLogOdds));
        return logAmount + (Math.Log(chance * (1 - (Steadiness * chance))) / 2);
    }

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        for (var row = 0; row < predictions.Length; row++)
        {
            predictions[row] = LogSd(Chance.At(features.Row(row)), Amount.At(features.Row(row)));
        }
    }

    public ModelState ToState() => new ModelState(Kind).Set("chance", Chance.ToState()).Set("amount", Amount.ToState()).Set("steadiness", Steadiness);
}
