namespace OracleFramework.Oracles.Learning;

/// <summary>
/// The shape of noise that is mostly whether anything happens, and then how much. A few dozen events show both,
/// since the amounts are fitted as logarithms.
/// </summary>
internal static class TwoPartFit
{
    // The variance of logarithms below which the amounts are all the same.
    private const double SameAmounts = 1e-12;

    public static (Shape Shape, double Evidence) Of(FeatureMatrix features, TermTable table, double[] outcomes, UsualValue usual)
    {
        double[] happened = Array.ConvertAll(outcomes, outcome => outcome == usual.Value ? 0.0 : 1),
            amounts = Array.ConvertAll(usual.Events, row => outcomes[row] - usual.Value),
            logarithms = Array.ConvertAll(amounts, amount => Math.Log(Math.Abs(amount)));
        Family chances = Family.OfEvents(happened),
            sizes = Family.OfLogarithms(logarithms);
        var eventFeatures = features.Take(usual.Events);
        var vary = sizes.Dispersion > SameAmounts;
        var (ofChance, chanceTable) = Evidence.ForTerms(table, happened, chances.TypicalSlope * Moments.Of(happened).Sd);
        var (ofAmount, amountTable) = vary
            ? Evidence.ForTerms(TermTable.Of(eventFeatures, table.Terms), logarithms, sizes.TypicalSlope / Math.Sqrt(sizes.Dispersion))
            : (0, table);

        // Where either part has a pattern the other most likely has one too, so they are believed together.
        var evidence = vary ? Evidence.ForAny(ofChance, ofAmount, ofChance + ofAmount) : ofChance;
        var trust = Evidence.Trust(evidence);
        if (trust == 0)
        {
            return (Shape.Flat(outcomes.Length), evidence);
        }

        var chance = IndexFit.Of(features, chanceTable, chances, trust);
        var amount = IndexFit.Of(eventFeatures, amountTable, sizes, vary ? trust : 0);
        var model = new TwoPartSd(chance.Index, amount.Index, Steadiness(amounts, amount.HeldOut));
        var heldOut = new double[outcomes.Length];
        amount.Index.Predict(features, heldOut);
        amount.HeldOut.Scatter(usual.Events, heldOut);
        return (Shape.Of("chance and amount", model, [.. chance.HeldOut.Zip(heldOut, model.LogSd)]), evidence);
    }

    private static double Steadiness(double[] amounts, double[] logTypical)
    {
        double[] relative = [.. amounts.Zip(logTypical, (amount, typical) => amount * Math.Exp(-typical))];
        return Math.Min(1, Math.Pow(relative.Average(), 2) / relative.Average(value => value * value));
    }
}
