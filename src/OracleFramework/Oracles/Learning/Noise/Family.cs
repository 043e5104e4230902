using MathNet.Numerics;

namespace OracleFramework.Oracles.Learning;

/// <summary>A response and how it scatters about an index η, for <see cref="IndexFit"/>.</summary>
/// <param name="Start">η without any covariate.</param>
/// <param name="Dispersion">The variance of a row's working residual, times its weight.</param>
/// <param name="TypicalSlope">The prior sd of a slope in η.</param>
/// <param name="Score">From a row and its η, its weight and its working residual.</param>
internal sealed record Family(double Start, double Dispersion, double TypicalSlope, Func<int, double, (double Weight, double Residual)> Score)
{
    // For a covariate one sd higher.
    public const double TypicalLogSdSlope = 0.2;
    private const double TypicalLogOddsSlope = 0.3;

    // Keeps the weights positive where a few rows are fitted perfectly.
    private const double FarthestIndex = 25;

    /// <summary>η is the logarithm of the mean of |r| to a power, given with a mean of 1.</summary>
    public static Family OfSizes(double[] sizes, double power)
    {
        // Under heavy tails the noisy rows, which matter most to a design, count for more; under light ones this is the gamma model.
        var weightPower = 1 - (power / 2);
        return new Family(0, Moments.Of(sizes).Variance, power * TypicalLogSdSlope, (row, index) =>
        {
            index = Math.Clamp(index, -FarthestIndex, FarthestIndex);
            return (weightPower == 0 ? 1 : Math.Exp(weightPower * index), (sizes[row] * Math.Exp(-index)) - 1);
        });
    }

    /// <summary>η is the log-odds of a 1.</summary>
    public static Family OfEvents(double[] events) =>
        new(SpecialFunctions.Logit(events.Average()), 1, TypicalLogOddsSlope, (row, index) =>
        {
            var chance = SpecialFunctions.Logistic(Math.Clamp(index, -FarthestIndex, FarthestIndex));
            var weight = chance * (1 - chance);
            return (weight, (events[row] - chance) / weight);
        });

    /// <summary>η is the mean of logarithms.</summary>
    public static Family OfLogarithms(double[] logarithms)
    {
        var moments = Moments.Of(logarithms);
        return new Family(moments.Mean, moments.Variance, TypicalLogSdSlope, (row, index) => (1, logarithms[row] - index));
    }
}
