using MathNet.Numerics.Distributions;

namespace OracleFramework.Reports.Pages;

/// <summary>Decides when a measured lead is more than noise.</summary>
internal static class Ranking
{
    /// <summary>The standard errors in half of a 95% interval for a mean of this many replications.</summary>
    public static double Multiplier(int replications) => StudentT.InvCDF(0, 1, Math.Clamp(replications - 1, 1, 10_000), 0.975);

    /// <summary>The lowest item, then every item that is not clearly above it. Errors count as independent, which is cautious when the items share their draws.</summary>
    public static T[] Leaders<T>(IEnumerable<T> items, Func<T, (double Value, double Error)> measure, int replications)
    {
        T[] ordered = [.. items.OrderBy(item => measure(item).Value)];
        var multiplier = Multiplier(replications);
        bool IsClearlyAbove((double Value, double Error) own, (double Value, double Error) best) =>
            own.Value - best.Value > (multiplier * double.Hypot(own.Error, best.Error)) + (1e-9 * Math.Abs(best.Value));
        return [.. ordered.Where(item => !IsClearlyAbove(measure(item), measure(ordered[0])))];
    }
}
