namespace OracleFramework.Wording;

/// <summary>What an effect is on, in words.</summary>
internal static class Measures
{
    private const int CapDigits = 4;

    /// <summary>Such as "revenue (capped at 310.5) per visits".</summary>
    public static string Name(string? outcome, double? cap, string? per) =>
        Words.Outcome(outcome) + (cap is null ? "" : $" (capped at {Numbers.Significant(cap, CapDigits)})") + (per is null ? "" : $" per {Words.Name(per)}");

    public static string Name(Estimation.EffectComparison comparison) => Name(comparison.Outcome, comparison.Cap, comparison.Per);
}
