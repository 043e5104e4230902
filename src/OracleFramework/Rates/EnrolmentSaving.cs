namespace OracleFramework.Rates;

/// <summary>
/// The share of subjects saved by enrolling in proportion to σ̂, on held-out residuals r:
/// 1 − mean(r²/q) / mean(r²), with q = 0.8 · σ̂/mean(σ̂) + 0.2.
/// </summary>
internal static class EnrolmentSaving
{
    // The part of enrolment that ignores σ̂, so that a row with a tiny σ̂ keeps a chance, as under a design's floor.
    private const double EvenShare = 0.2;

    /// <summary>mean(r²/q) on one test set: the variance of a mean when rows are enrolled at the relative rate q.</summary>
    public static double TiltedVariance(double[] sds, double[] squaredResiduals)
    {
        var meanSd = sds.Average();
        double RateOf(double sd) => meanSd > 0 ? ((1 - EvenShare) * sd / meanSd) + EvenShare : 1;
        return squaredResiduals.Zip(sds, (square, sd) => square / RateOf(sd)).Average();
    }

    /// <summary>
    /// The saving and its standard error, or null without noise. Both variances are pooled before dividing:
    /// a mean of each test set's ratio would slight the rare rows that hold most of a skewed outcome's variance.
    /// </summary>
    /// <param name="tilted">mean(r²/q) in each replication.</param>
    /// <param name="even">mean(r²) in each replication.</param>
    /// <param name="fileShare">The file's own sampling variance, as a share of the variance between replications.</param>
    public static (double Share, double Error)? Pool(double[] tilted, double[] even, double fileShare)
    {
        var evenMean = even.Average();
        if (evenMean == 0)
        {
            return null;
        }

        var ratio = tilted.Average() / evenMean;
        double[] influences = [.. tilted.Zip(even, (top, bottom) => (top - (ratio * bottom)) / evenMean)];
        var variance = Moments.Of(influences).Variance * ((1.0 / influences.Length) + fileShare);
        return (1 - ratio, Math.Sqrt(variance));
    }
}
