using OracleFramework.Designs;

namespace OracleFramework.Simulation;

/// <summary>A scenario's integrals: a midpoint grid in one or two dimensions, and an antithetic Kronecker sequence in more.</summary>
/// <param name="Outcomes">The mean and variance of each arm's outcome.</param>
/// <param name="Noise">E[σa²] of each arm.</param>
/// <param name="LeastNoise">E[(Σa σa)²], with each σa weighted by <see cref="NeymanRule.WeightOf"/>.</param>
/// <param name="UnitBound">n · V*.</param>
/// <param name="Sds">Each arm's sd at each point.</param>
internal sealed record Population(Moments[] Outcomes, double[] Noise, double LeastNoise, double UnitBound, ArmColumns Sds)
{
    // A quarter of a million points put the error of integration well below any study's Monte Carlo error.
    private const int Side = 512;

    // The thousandth prime, one for each of the most dimensions that a scenario may have, is below this.
    private const int PrimesBelow = 8000;

    public IReadOnlyList<double> Effects { get; } = [.. Outcomes.Skip(1).Select(arm => arm.Mean - Outcomes[Arm.Control].Mean)];

    public static Population Of(Scenario scenario)
    {
        var count = scenario.Dimension == 0 ? 1 : Side * Side;
        var point = new double[scenario.Dimension];
        var steps = KroneckerSteps(scenario.Dimension);
        var means = ArmColumns.Zeros(scenario.Arms, count);
        var sds = ArmColumns.Zeros(scenario.Arms, count);
        var noise = new double[scenario.Arms];
        var leastNoise = 0.0;
        for (var i = 0; i < count; i++)
        {
            MoveTo(i, point, steps);
            var sdSum = 0.0;
            for (var arm = 0; arm < scenario.Arms; arm++)
            {
                (means[arm, i], var sd) = scenario.CheckedTruth(arm, point);
                noise[arm] += sd * sd / count;
                sds[arm, i] = sd;
                sdSum += sd * NeymanRule.WeightOf(arm, scenario.Arms);
            }

            leastNoise += sdSum * sdSum / count;
        }

        var (effects, unitBound) = (new double[count], leastNoise);
        for (var arm = Arm.Treated; arm < scenario.Arms; arm++)
        {
            System.Numerics.Tensors.TensorPrimitives.Subtract(means[arm], means[Arm.Control], effects);
            unitBound = WithNoise(effects, unitBound).Variance;
        }

        Moments[] outcomes = [.. noise.Select((variance, arm) => WithNoise(means[arm], variance))];
        return new Population(outcomes, noise, leastNoise, unitBound, sds);
    }

    /// <summary>A design's V*. With a frame it is the best that its budget can buy, for the average effect over all candidates.</summary>
    public double BoundOf(Design design) => ((UnitBound - LeastNoise) / design.Places) + LeastNoiseOf(design);

    /// <summary>The part of that bound that the outcomes' noise makes.</summary>
    public double LeastNoiseOf(Design design) => (design.HasFrame ? new BestEnrolment(design, Sds).MeanNoise : LeastNoise) / design.Places;

    private static Moments WithNoise(ReadOnlySpan<double> means, double noise)
    {
        var moments = Moments.Of(means);
        return moments with { Variance = (moments.Variance * (means.Length - 1) / means.Length) + noise };
    }

    /// <summary>Moves from point i − 1 of the sequence to point i.</summary>
    private static void MoveTo(int i, double[] point, double[] steps)
    {
        for (var j = 0; j < point.Length; j++)
        {
            point[j] = point.Length switch
            {
                1 => (i + 0.5) / (Side * Side),
                2 => ((j == 0 ? i % Side : i / Side) + 0.5) / Side,
                _ => i % 2 == 0 ? ((i / 2) + 1) * steps[j] % 1 : 1 - point[j],
            };
        }
    }

    private static double[] KroneckerSteps(int dimension)
    {
        static bool IsPrime(int n) => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0);
        return [.. Enumerable.Range(2, PrimesBelow).Where(IsPrime).Take(dimension).Select(prime => Math.Sqrt(prime) % 1)];
    }
}
