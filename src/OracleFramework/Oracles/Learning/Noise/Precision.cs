namespace OracleFramework.Oracles.Learning;

/// <summary>Row weights near 1/σ̂² for refitting a mean. They need only be rough, so the simple models serve and the variance's learner is spared.</summary>
internal static class Precision
{
    // As a share of the mean variance; it bounds the weights.
    private const double Damping = 0.025;
    private const double LeastUsefulSpread = 0.25;

    /// <summary>Weights with a mean of 1, or null if they would not help. Each is held out, so a row's own noise does not set its weight.</summary>
    public static double[]? Weights(Residuals residuals)
    {
        // With money or counts the noisy rows are those with the large means, where a mean's errors cost most.
        if (residuals.AreRoundOff || residuals.AreSkewed)
        {
            return null;
        }

        var shape = new SimpleNoise(residuals).Shape.HeldOut;
        var level = ShapeBlend.Level(shape, residuals.Squares());
        var weights = Array.ConvertAll(shape, logSd => 1 / ((level * level * Math.Exp(2 * logSd)) + Damping));
        var moments = Moments.Of(weights);
        return moments.Sd < LeastUsefulSpread * moments.Mean ? null : Array.ConvertAll(weights, weight => weight / moments.Mean);
    }
}
