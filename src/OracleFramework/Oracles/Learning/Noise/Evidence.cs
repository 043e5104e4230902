namespace OracleFramework.Oracles.Learning;

/// <summary>
/// Log Bayes factors for a pattern against none. They come from scores at the model without one, on a response with a short tail,
/// so that neither an outlier nor a fit to a handful of events can inflate them.
/// </summary>
internal static class Evidence
{
    private const double NoTrust = -0.3;
    private const double FullTrust = 2;

    // The two alternatives, as multiples of the typical slope: one term matters a lot, or all matter a little.
    private const double LoneSlope = 2.2;
    private const double SharedSlope = 0.8;

    // Held-out predictions share their training rows, which doubles the variance of their correlation, and tuning picks the luckiest,
    // the more so with more features to search.
    private const double HeldOutInflation = 2;
    private const double TuningCost = 1;
    private const double SearchCost = 1.5;

    // The cost of a fit grows with the square of its terms.
    private const int MostTerms = 60;

    /// <summary>The share of a pattern to believe.</summary>
    public static double Trust(double evidence) => Math.Clamp((evidence - NoTrust) / (FullTrust - NoTrust), 0, 1);

    /// <summary>The evidence for any one of several equally likely alternatives.</summary>
    public static double ForAny(params double[] evidence)
    {
        var most = evidence.Max();
        return most + Math.Log(evidence.Average(each => Math.Exp(each - most)));
    }

    /// <summary>The evidence that a response depends on a table's terms, and the table of those worth fitting.</summary>
    /// <param name="table">The terms.</param>
    /// <param name="response">A value for each row.</param>
    /// <param name="effect">How many of its own sds the response moves under a typical slope.</param>
    public static (double Evidence, TermTable Table) ForTerms(TermTable table, ReadOnlySpan<double> response, double effect)
    {
        var standardised = Standardised(response[..table.Rows]);
        var scores = table.Times(standardised)[1..];
        var lonePrior = LoneSlope * LoneSlope * effect * effect;
        double Lone(int term)
        {
            var gain = 1 + (lonePrior * TermTable.Dot(table.Columns[term + 1], table.Columns[term + 1]));
            return ((lonePrior * scores[term] * scores[term] / gain) - Math.Log(gain)) / 2;
        }

        double[] lone = [.. Enumerable.Range(0, scores.Length).Select(Lone)];
        return scores.Length <= MostTerms
            ? (ForAny(ForAny(lone), Shared(table, scores, SharedSlope * effect)), table)
            : (ForAny(lone), table.Keep([.. Enumerable.Range(0, lone.Length).OrderByDescending(term => (float)lone[term]).Take(MostTerms).Order()]));
    }

    /// <summary>The evidence that a response rises with a learner's held-out predictions.</summary>
    public static double ForPredictions(double[] heldOut, double[] response, int features)
    {
        var z = Math.Max(0, TermTable.Dot(Standardised(heldOut), Standardised(response)) / Math.Sqrt(response.Length));
        return (z * z / (2 * HeldOutInflation)) - TuningCost - (SearchCost * Math.Log(features));
    }

    private static double Shared(TermTable table, double[] scores, double effect)
    {
        var precision = 1 / (effect * effect);
        var gram = Array.ConvertAll(table.Gram(table.Columns[0])[1..], row => row[1..]);
        var inverse = SmallInverse.Of(gram, Array.ConvertAll(scores, _ => precision));
        return (TermTable.Dot(scores, inverse.Times(scores)) - inverse.LogDeterminant + (scores.Length * Math.Log(precision))) / 2;
    }

    private static double[] Standardised(ReadOnlySpan<double> values)
    {
        var moments = Moments.Of(values);
        return Array.ConvertAll(values.ToArray(), value => moments.Variance > 0 ? (value - moments.Mean) / moments.Sd : 0);
    }
}
