namespace OracleFramework.Oracles.Learning;

/// <summary>An outcome that takes just two values, so that its mean fixes its variance.</summary>
internal sealed record TwoValues(double Low, double High, double HighShare)
{
    public static TwoValues? Of(ReadOnlySpan<double> outcomes)
    {
        var other = outcomes.IsEmpty ? -1 : outcomes.IndexOfAnyExcept(outcomes[0]);
        if (other < 0 || outcomes.ContainsAnyExcept(outcomes[0], outcomes[other]))
        {
            return null;
        }

        var high = Math.Max(outcomes[0], outcomes[other]);
        return new TwoValues(Math.Min(outcomes[0], outcomes[other]), high, (double)outcomes.Count(high) / outcomes.Length);
    }

    /// <summary>√(p(1 − p)) in the outcome's units. p stays a little off 0 and 1, which no finite sample can establish.</summary>
    public double Sd(double mean)
    {
        var margin = 0.1 * HighShare * (1 - HighShare);
        var p = Math.Clamp((mean - Low) / (High - Low), margin, 1 - margin);
        return (High - Low) * Math.Sqrt(p * (1 - p));
    }
}
