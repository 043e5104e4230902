namespace OracleFramework.Estimation;

/// <summary>
/// The estimator without covariates: Σ (γk/n)(ȳ1k − ȳ0k), with variance Σ (γk/n)² (s1k²/m1k + s0k²/m0k).
/// With one batch it is the difference in means and Welch's error. Pooling adaptive batches would be biased.
/// </summary>
internal static class BatchDifference
{
    public static Inference Of(ReadOnlySpan<ArmMoments> batches, double level)
    {
        var n = 0;
        foreach (var (treated, control) in batches)
        {
            n += treated.Count + control.Count;
        }

        var estimate = 0.0;
        var variance = default(VarianceSum);
        foreach (var (treated, control) in batches)
        {
            var weight = (double)(treated.Count + control.Count) / n;
            estimate += weight * (treated.Mean - control.Mean);
            variance.Add(weight * weight * treated.VarianceOfMean, treated.Count - 1);
            variance.Add(weight * weight * control.VarianceOfMean, control.Count - 1);
        }

        return new Inference(estimate, Math.Sqrt(variance.Variance), variance.DegreesOfFreedom, level);
    }
}
