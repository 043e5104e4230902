using MathNet.Numerics.Statistics;

namespace OracleFramework.Oracles.Learning;

/// <summary>What the shape of the noise is learned from: r² under normal tails, where that is efficient, and down to a trimmed |r| under heavy ones.</summary>
/// <param name="Values">Each row's |r| to the power, with a mean of 1.</param>
/// <param name="Power">From 1 to 2.</param>
internal sealed record ResidualSizes(double[] Values, double Power)
{
    // Of mean z² over (mean |z|)², which is 1.57 for the normal law and 2 for Laplace's.
    private const double LightTails = 1.7;
    private const double HeavyTails = 2.2;

    // Rows over kurtosis. With enough of them r² serves again, and only it stays right where the law of the noise changes with x.
    private const double FewTellingRows = 500;
    private const double EnoughTellingRows = 2000;

    private const double MostTrimmedShare = 0.2;
    private const double LeastTrimmed = 2;
    private const double TrimmedPerRoot = 0.25;

    public double Heaviness => 2 - Power;

    /// <summary>From 0, where r² serves best, to 1, where a few rows rule it.</summary>
    public static double HeavinessOf(double[] standardised)
    {
        double absolutes = 0,
            squares = 0,
            fourths = 0;
        foreach (var z in standardised)
        {
            (absolutes, squares, fourths) = (absolutes + Math.Abs(z), squares + (z * z), fourths + (z * z * z * z));
        }

        var spikiness = standardised.Length * squares / (absolutes * absolutes);
        var tellingRows = squares * squares / fourths;
        return Ramp(spikiness, LightTails, HeavyTails) * Ramp(tellingRows, EnoughTellingRows, FewTellingRows);
    }

    /// <summary>The sizes for a heaviness. Of the rows that say anything, <paramref name="events"/>, the few largest count as the next one.</summary>
    public static ResidualSizes Of(double[] residuals, double heaviness, int events)
    {
        var absolutes = Array.ConvertAll(residuals, Math.Abs);
        var trimmed = (int)(heaviness * Math.Min(MostTrimmedShare * events, Math.Max(LeastTrimmed, TrimmedPerRoot * Math.Sqrt(events))));
        var cap = trimmed > 0 && Statistics.OrderStatistic(absolutes, absolutes.Length - trimmed) is var next and > 0 ? next : double.MaxValue;
        var power = 2 - heaviness;
        var sizes = Array.ConvertAll(absolutes, size => Math.Pow(Math.Min(size, cap), power));
        var mean = sizes.Average();
        return new ResidualSizes(Array.ConvertAll(sizes, size => size / mean), power);
    }

    private static double Ramp(double value, double from, double to) => Math.Clamp((value - from) / (to - from), 0, 1);
}
