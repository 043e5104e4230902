using System.Collections.Concurrent;

namespace OracleFramework.Calibration;

/// <summary>The true effects of <see cref="FeatureTrial"/>, worked out without the estimator.</summary>
internal static class FeatureTruth
{
    private const int Steps = 200;

    // Both arms share each draw, so the error of their difference is under 2% of a trial's.
    private const int ReferenceUnits = 400_000;

    private static readonly ConcurrentDictionary<Outcome, Lazy<(double Control, double Treated)[]>> ChangedUnits = new();

    /// <summary>The difference of the arms' means, each with a unit weighted by its expected size at x.</summary>
    public static double Weighted(Outcome outcome, Func<bool, double, double> size)
    {
        double[] points = [.. Enumerable.Range(0, Steps).Select(step => (step + 0.5) / Steps)];
        double Mean(bool treated) => points.Sum(x => size(treated, x) * GridOutcomes.Mean(outcome, treated, x)) / points.Sum(x => size(treated, x));
        return Mean(true) - Mean(false);
    }

    /// <summary>The effect on the outcome capped at a trial's own cap, which is what its estimate claims to be.</summary>
    public static double Capped(Outcome outcome, double cap)
    {
        var sum = 0.0;
        foreach (var (control, treated) in ChangedUnits.GetOrAdd(outcome, own => new(() => Changed(own))).Value)
        {
            sum += (treated < cap ? treated : cap) - (control < cap ? control : cap);
        }

        return sum / ReferenceUnits;
    }

    private static (double, double)[] Changed(Outcome outcome)
    {
        double Draw(int unit, bool treated)
        {
            var random = new RandomSource(1, "reference", unit);
            return GridOutcomes.Draw(outcome, treated, random.NextDouble(), random.NextNormal(), random);
        }

        var units = Enumerable.Range(0, ReferenceUnits).Select(unit => (Control: Draw(unit, false), Treated: Draw(unit, true)));
        return [.. units.Where(unit => unit.Control != unit.Treated)];
    }
}
