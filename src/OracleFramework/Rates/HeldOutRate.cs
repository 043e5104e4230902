using MathNet.Numerics.Statistics;

namespace OracleFramework.Rates;

/// <summary>A rate from held-out loss, fitted as floor + C · m^−rate. The floor is unknown, and often the data cannot tell it from a slow rate.</summary>
internal static class HeldOutRate
{
    private const double RateStep = 0.01;
    private const int RateSteps = 200;
    private const double WidestUsefulInterval = 0.5;
    private const int LeastSizes = 4;
    private const double ClearZ = 3;

    /// <summary>Fits and judges a curve. <paramref name="bestLosses"/> are those of the best fit at the largest size, by replication.</summary>
    public static RateEstimate Of(LearningCurve curve, double? declared, double[] bestLosses, bool hasReference)
    {
        var result = new RateEstimate { Declared = declared, LargestSizeLoss = curve.Means[^1] };
        if (curve.Sizes.Length < LeastSizes)
        {
            return result with { Note = $"A rate above an unknown floor needs at least {LeastSizes} sizes." };
        }

        var powers = Enumerable.Range(1, RateSteps).Select(step => Array.ConvertAll(curve.Sizes, size => Math.Pow(size, -step * RateStep))).ToArray();
        var fit = FitCurve(curve.Sizes, powers, curve.Means);
        var resamples = curve.Resample(keepPositive: false).Select(losses => (Fit: FitCurve(curve.Sizes, powers, losses), Last: losses[^1])).ToArray();
        double lower = resamples.Select(resample => resample.Fit.Rate).Quantile(0.025), upper = resamples.Select(resample => resample.Fit.Rate).Quantile(0.975);
        var falls = resamples.Select(resample => resample.Fit.Constant).Quantile(0.025) > 0;
        var identified = falls && lower > RateStep && upper < RateSteps * RateStep && upper - lower <= WidestUsefulInterval;
        result = result with { Estimate = fit.Rate, Lower = Math.Min(lower, fit.Rate), Upper = Math.Max(upper, fit.Rate), Constant = fit.Constant, NoiseFloor = fit.Floor };

        // The best loss seen is an upper bound on the true noise floor.
        double[] gaps = [.. curve.Losses[^1].Zip(bestLosses, (own, best) => own - best)];
        var clearGap = gaps.Average() - (ClearZ * curve.ErrorOf(gaps, curve.Sizes.Length - 1));
        if (clearGap > Math.Max(0, resamples.Select(resample => resample.Last - resample.Fit.Floor).Quantile(0.995)))
        {
            return result with
            {
                IsPowerLaw = false,
                Verdict = declared is null ? Verdicts.Inconclusive : Verdicts.Violated,
                Note = "Plateau: the loss levels off above what another oracle already reaches, so this one converges to the wrong function. The estimate is its speed toward that limit.",
            };
        }

        if (!identified)
        {
            return result with { Note = "The data cannot separate the rate from the noise floor." };
        }

        var verdict = Verdicts.Judge(lower, upper, declared);
        var mayPlateau = !hasReference || fit.Floor > bestLosses.Average();
        return verdict == Verdicts.Consistent && mayPlateau
            ? result with { Note = "The loss falls at this rate toward a limit, but that limit may not be the truth." }
            : result with { IsIdentified = true, Verdict = verdict };
    }

    /// <summary>Least squares with floor ≥ 0 and C ≥ 0, at each rate of a grid. Larger sizes weigh more, since their losses vary less.</summary>
    private static (double Rate, double Constant, double Floor) FitCurve(int[] weights, double[][] powers, double[] losses)
    {
        var (best, leastResidual) = ((Rate: RateStep, Constant: 0.0, Floor: 0.0), double.MaxValue);
        for (var step = 0; step < powers.Length; step++)
        {
            var x = powers[step];
            double w = 0, wx = 0, wy = 0, wxx = 0, wxy = 0, residual = 0;
            for (var s = 0; s < x.Length; s++)
            {
                (w, wx, wy) = (w + weights[s], wx + (weights[s] * x[s]), wy + (weights[s] * losses[s]));
                (wxx, wxy) = (wxx + (weights[s] * x[s] * x[s]), wxy + (weights[s] * x[s] * losses[s]));
            }

            var constant = Math.Max(0, (wxy - (wx * wy / w)) / (wxx - (wx * wx / w)));
            var floor = (wy - (constant * wx)) / w;
            (constant, floor) = floor < 0 ? (wxy / wxx, 0) : (constant, floor);
            for (var s = 0; s < x.Length; s++)
            {
                var miss = losses[s] - floor - (constant * x[s]);
                residual += weights[s] * miss * miss;
            }

            if (residual < leastResidual)
            {
                (best, leastResidual) = (((step + 1) * RateStep, constant, floor), residual);
            }
        }

        return best;
    }
}
