using MathNet.Numerics.Statistics;

namespace OracleFramework.Rates;

/// <summary>
/// A rate from held-out loss, fitted as floor + C · m^−rate. The floor is unknown, and often the data cannot tell it from a slow rate.
/// It is at most the best loss that any fit reached, though, which exposes an oracle that levels off at the wrong function.
/// </summary>
internal static class HeldOutRate
{
    private const double RateStep = 0.01;
    private const int RateSteps = 200;
    private const double WidestUsefulInterval = 0.5;
    private const int LeastSizes = 4;
    private const double ClearZ = 3;
    private const double FlatRate = 0.15;

    /// <summary>Fits and judges a curve. <paramref name="bestLosses"/> are those of the best fit at the largest size, by replication.</summary>
    public static RateEstimate Of(LearningCurve curve, double? declared, double[] bestLosses, bool hasReference)
    {
        var result = new RateEstimate { Declared = declared, LargestSizeLoss = curve.Means[^1] };
        if (curve.Sizes.Length < LeastSizes)
        {
            return result with { Note = $"A rate above an unknown floor needs at least {LeastSizes} sizes." };
        }

        var best = bestLosses.Average();
        var gaps = curve.Above(bestLosses);
        var powers = Enumerable.Range(1, RateSteps).Select(step => Array.ConvertAll(curve.Sizes, size => Math.Pow(size, -step * RateStep))).ToArray();
        var fit = FitCurve(curve.Sizes, powers, gaps.Means, -best);
        (double Rate, double Constant, double Floor)[] Resample(double leastFloor) =>
            [.. gaps.Resample().Select(losses => FitCurve(curve.Sizes, powers, losses, leastFloor))];
        var resamples = Resample(-best);
        var lower = Math.Min(fit.Rate, resamples.Select(resample => resample.Rate).Quantile(0.025));
        var upper = Math.Max(fit.Rate, resamples.Select(resample => resample.Rate).Quantile(0.975));
        if (resamples.Select(resample => resample.Floor).Quantile(0.025) < -best / 2)
        {
            // A floor far below every loss seen may only mean that the curve is not yet a power law, so the highest floor stays possible.
            upper = Math.Max(upper, Resample(0).Select(resample => resample.Rate).Quantile(0.975));
        }

        result = result with { Estimate = fit.Rate, Lower = lower, Upper = upper, Constant = fit.Constant, NoiseFloor = best + fit.Floor };

        // Unless the oracle is clearly short of the best at some size, there is no error whose fall could be timed.
        var hasError = gaps.Means.Index().Any(gap => gap.Item > ClearZ * gaps.ErrorOf(gaps.Losses[gap.Index], gap.Index));
        if (!hasError || upper >= RateSteps * RateStep || upper - lower > WidestUsefulInterval)
        {
            return result with { Note = "The data cannot separate the rate from the noise floor." };
        }

        var verdict = Verdicts.Judge(lower, upper, declared);
        var lags = gaps.Means[^1] > ClearZ * gaps.ErrorOf(gaps.Losses[^1], curve.Sizes.Length - 1);
        return lags && upper < FlatRate
                ? result with
                {
                    IsIdentified = true,
                    Verdict = verdict,
                    IsPowerLaw = false,
                    Note = "Plateau: the loss levels off above what another oracle already reaches.",
                }
            : !hasReference && !lags
                ? result with
                {
                    Note = "The loss falls at this rate toward a limit, but with no better oracle to compare, that limit may not be the truth.",
                }
            : result with { IsIdentified = true, Verdict = verdict };
    }

    /// <summary>Least squares with C ≥ 0 and the floor from its least to 0, at each rate of a grid. Larger sizes weigh more, since their losses vary less.</summary>
    private static (double Rate, double Constant, double Floor) FitCurve(int[] weights, double[][] powers, double[] losses, double leastFloor)
    {
        var (best, leastResidual) = ((Rate: RateStep, Constant: 0.0, Floor: 0.0), double.MaxValue);
        for (var step = 0; step < powers.Length; step++)
        {
            var x = powers[step];
            double w = 0,
                wx = 0,
                wy = 0,
                wxx = 0,
                wxy = 0,
                residual = 0;
            for (var s = 0; s < x.Length; s++)
            {
                (w, wx, wy) = (w + weights[s], wx + (weights[s] * x[s]), wy + (weights[s] * losses[s]));
                (wxx, wxy) = (wxx + (weights[s] * x[s] * x[s]), wxy + (weights[s] * x[s] * losses[s]));
            }

            var floor = Math.Clamp((wy - (Math.Max(0, (wxy - (wx * wy / w)) / (wxx - (wx * wx / w))) * wx)) / w, leastFloor, 0);
            var constant = Math.Max(0, (wxy - (floor * wx)) / wxx);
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
