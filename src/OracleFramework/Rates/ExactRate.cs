using MathNet.Numerics;
using OracleFramework.Estimation;

namespace OracleFramework.Rates;

/// <summary>A rate from errors measured against the truth: minus the slope of log error on log size.</summary>
internal static class ExactRate
{
    private const double Level = 0.95;
    private const double FlatSlope = 0.1;
    private const double NotableBend = 0.25;
    private const double BendZ = 3;
    private const int LeastSizesForShape = 4;

    public static RateEstimate Of(LearningCurve curve, double? declared)
    {
        var known = new RateEstimate { Declared = declared, LargestSizeLoss = curve.Means[^1] };
        if (curve.Means.Contains(0))
        {
            return known with
            {
                Verdict = curve.Means[^1] == 0 && declared is not null ? Verdicts.Consistent : Verdicts.Inconclusive,
                Note = "The error is zero at some size, so there is no slope to measure.",
            };
        }

        var logSizes = Array.ConvertAll(curve.Sizes, size => Math.Log(size));
        (double Intercept, double Slope) Line(double[] losses, Range range) =>
            Fit.Line(logSizes[range], Array.ConvertAll(losses[range], loss => Math.Log(loss)));
        Inference Measure(Func<double[], double> statistic) =>
            new(statistic(curve.Means), curve.JackknifeError(statistic), curve.Replications - 1, Level);

        var rate = Measure(losses => -Line(losses, ..).Slope);
        var result = known with
        {
            Estimate = rate.Estimate,
            Lower = rate.Lower,
            Upper = rate.Upper,
            Constant = Math.Exp(Line(curve.Means, ..).Intercept),
            UpperQuantileRate = curve.UpperQuantiles.Min() > 0 ? -Line(curve.UpperQuantiles, ..).Slope : null,
            IsIdentified = true,
            Verdict = Verdicts.Judge(rate.Lower, rate.Upper, declared),
            Note = declared is null ? "No rate is declared; give one to get a verdict." : null,
        };
        if (logSizes.Length < LeastSizesForShape)
        {
            return rate.Upper < FlatSlope ? Plateau(result, rate) : result;
        }

        Range head = ..((logSizes.Length / 2) + 1),
            tail = ((logSizes.Length - 1) / 2)..;
        Inference late = Measure(losses => -Line(losses, tail).Slope),
            bend = Measure(losses => Line(losses, head).Slope - Line(losses, tail).Slope);
        var bends = Math.Abs(bend.Estimate) > Math.Max(NotableBend, BendZ * bend.StandardError);
        if (late.Upper < FlatSlope || (bends && bend.Estimate < 0 && late.Estimate < 2 * FlatSlope))
        {
            return Plateau(result, late);
        }

        // On a bent curve the overall slope and the slope at large sizes must agree before either is believed.
        return !bends
            ? result
            : result with
            {
                IsPowerLaw = false,
                Verdict = Verdicts.Judge(late.Lower, late.Upper, declared) == result.Verdict ? result.Verdict : Verdicts.Inconclusive,
                Note = FormattableString.Invariant(
                    $"Not a power law: the rate is {late.Estimate - bend.Estimate:0.00} at the smaller sizes and {late.Estimate:0.00} at the larger."
                ),
            };
    }

    private static RateEstimate Plateau(RateEstimate result, Inference late) =>
        result with
        {
            IsPowerLaw = false,
            Verdict = Verdicts.Judge(late.Lower, late.Upper, result.Declared),
            Note = FormattableString.Invariant(
                $"Plateau: the error has nearly stopped falling (rate {late.Estimate:0.00} at the larger sizes), so more rows will not help."
            ),
        };
}
