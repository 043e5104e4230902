using OracleFramework.Reports.Charts;

namespace OracleFramework.Reports.Pages;

/// <summary>An estimate as a row of a forest plot.</summary>
internal static class IntervalRow
{
    public static Row Of(string label, double value, double lower, double upper) =>
        double.IsFinite(lower)
            ? new(label, value, lower, upper, Numbers.WithInterval(value, lower, upper))
            : new(label, value, value, value, $"{Numbers.Significant(value)} (too early for an interval)");

    /// <summary>A row with only words.</summary>
    public static Row Without(string label, string reason) => new(label, double.NaN, double.NaN, double.NaN, reason);
}
