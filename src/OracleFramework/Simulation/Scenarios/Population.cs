namespace OracleFramework.Simulation;

/// <summary>A scenario's integrals: a midpoint grid in one or two dimensions, and an antithetic Kronecker sequence in more.</summary>
/// <param name="Treated">The mean and variance of the treated outcome.</param>
/// <param name="Control">The same under control.</param>
/// <param name="UnitBound">n · V*.</param>
/// <param name="TreatedNoise">E[σ1²].</param>
/// <param name="ControlNoise">E[σ0²].</param>
/// <param name="LeastNoise">E[(σ1 + σ0)²].</param>
internal sealed record Population(Moments Treated, Moments Control, double UnitBound, double TreatedNoise, double ControlNoise, double LeastNoise)
{
    private const int Side = 512;

    public double Effect => Treated.Mean - Control.Mean;

    public static Population Of(Scenario scenario)
    {
        var count = scenario.Dimension == 0 ? 1 : Side * Side;
        double[] point = new double[scenario.Dimension],
            steps = KroneckerSteps(scenario.Dimension),
            treatedMeans = new double[count],
            controlMeans = new double[count];
        double treatedNoise = 0,
            controlNoise = 0,
            leastNoise = 0;
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < point.Length; j++)
            {
                point[j] = point.Length switch
                {
                    1 => (i + 0.5) / count,
                    2 => ((j == 0 ? i % Side : i / Side) + 0.5) / Side,
                    _ => i % 2 == 0 ? ((i / 2) + 1) * steps[j] % 1 : 1 - point[j],
                };
            }

            (treatedMeans[i], var treatedSd) = scenario.CheckedTruth(true, point);
            (controlMeans[i], var controlSd) = scenario.CheckedTruth(false, point);
            treatedNoise += treatedSd * treatedSd / count;
            controlNoise += controlSd * controlSd / count;
            leastNoise += (treatedSd + controlSd) * (treatedSd + controlSd) / count;
        }

        Moments Spread(double[] values, double noise)
        {
            var moments = Moments.Of(values);
            return moments with { Variance = (moments.Variance * (count - 1) / count) + noise };
        }

        var unitBound = Spread([.. treatedMeans.Zip(controlMeans, (a, b) => a - b)], leastNoise).Variance;
        return new Population(
            Spread(treatedMeans, treatedNoise),
            Spread(controlMeans, controlNoise),
            unitBound,
            treatedNoise,
            controlNoise,
            leastNoise
        );
    }

    private static double[] KroneckerSteps(int dimension) =>
        [
            .. Enumerable
                .Range(2, 8000)
                .Where(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0))
                .Take(dimension)
                .Select(prime => Math.Sqrt(prime) % 1),
        ];
}
