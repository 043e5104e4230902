namespace OracleFramework.Rates;

/// <summary>What the measurements say about a claimed rate, over the sizes that were tried.</summary>
public static class Verdicts
{
    /// <summary>The rate may be as high as claimed, and is not much lower.</summary>
    public const string Consistent = "consistent";

    /// <summary>The rate is clearly lower than claimed.</summary>
    public const string Violated = "violated";

    /// <summary>The data cannot tell, or no rate was claimed.</summary>
    public const string Inconclusive = "inconclusive";

    // Logarithmic factors, which the theory ignores, take about this much off a slope at practical sizes.
    private const double Allowance = 0.05;

    internal static string Judge(double lower, double upper, double? declared) =>
        declared switch
        {
            { } rate when upper < rate - Math.Min(Allowance, rate / 2) => Violated,
            { } rate when lower >= 0.8 * rate => Consistent,
            _ => Inconclusive,
        };
}
