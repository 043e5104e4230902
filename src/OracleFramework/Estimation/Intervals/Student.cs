using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace OracleFramework.Estimation;

/// <summary>Student's t, for any degrees of freedom up to infinity.</summary>
internal static class Student
{
    // From here the series for the quantile is right to five digits at the usual levels.
    private const double SeriesFrom = 30;

    // From here the normal tail is right to as many digits as the beta function keeps.
    private const double NormalFrom = 1e5;

    public static double CriticalValue(double level, double freedom)
    {
        if (freedom < SeriesFrom)
        {
            return StudentT.InvCDF(0, 1, freedom, (1 + level) / 2);
        }

        // The Cornish–Fisher series: root finding would cost more than a whole simulated experiment.
        var z = Normal.InvCDF(0, 1, (1 + level) / 2);
        var (s, v) = (z * z, 1 / freedom);
        var first = (s + 1) / 4;
        var second = ((((5 * s) + 16) * s) + 3) / 96;
        var third = ((((((3 * s) + 19) * s) + 17) * s) - 15) / 384;
        return z * (1 + (v * (first + (v * (second + (v * third))))));
    }

    /// <summary>The chance that a standard normal is further from 0 than z.</summary>
    public static double NormalTail(double z) => 2 * Normal.CDF(0, 1, -Math.Abs(z));

    public static double TwoSidedTail(double t, double freedom) =>
        freedom > NormalFrom ? NormalTail(t) : SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (t * t)));
}
