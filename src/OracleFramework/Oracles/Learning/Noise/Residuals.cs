namespace OracleFramework.Oracles.Learning;

/// <summary>A mean fit's held-out residuals, less the part that its leverage says is estimation error.</summary>
internal sealed class Residuals
{
    // Leverage beyond one half means that the mean has few rows to spare, and its error can no longer be told from noise.
    private const double LeastNoiseShare = 0.5;

    // In units of the outcome's variance. Below it the residuals are round-off.
    private const double NoNoise = 1e-24;

    // Noise is skewed when the share of its values below the mean is further than this from one half.
    private const double MostImbalance = 0.08;

    public Residuals(LearningTask meanTask, LearnerFit meanFit)
    {
        ReadOnlySpan<double> targets = meanTask.Targets.Span,
            heldOut = meanFit.HeldOut.Span,
            noiseShares = meanFit.NoiseShares.Span;
        if (heldOut.Length != targets.Length)
        {
            throw new InvalidOperationException($"{meanFit.Description} gave {heldOut.Length} held-out predictions for {targets.Length} rows.");
        }

        (MeanTask, Values) = (meanTask, new double[targets.Length]);
        var negatives = 0;
        for (var row = 0; row < Values.Length; row++)
        {
            var noiseShare = noiseShares.IsEmpty ? 1 : Math.Max(noiseShares[row], LeastNoiseShare);
            Values[row] = (targets[row] - heldOut[row]) * Math.Sqrt(noiseShare);
            MeanSquare += Values[row] * Values[row] / Values.Length;
            negatives += Values[row] < 0 ? 1 : 0;
        }

        if (!double.IsFinite(MeanSquare))
        {
            throw new InvalidOperationException($"{meanFit.Description} gave a held-out prediction of NaN or infinity.");
        }

        var chanceImbalance = 1 / Math.Sqrt(Values.Length);
        AreSkewed = Math.Abs(((double)negatives / Values.Length) - 0.5) > MostImbalance + chanceImbalance;
    }

    public LearningTask MeanTask { get; }

    public double[] Values { get; }

    public double MeanSquare { get; }

    public bool AreRoundOff => MeanSquare < NoNoise;

    /// <summary>Judged by their signs, which neither an outlier nor unequal noise can sway.</summary>
    public bool AreSkewed { get; }

    /// <summary>r², scaled to a mean of 1.</summary>
    public double[] Squares() => Array.ConvertAll(Values, value => value * value / MeanSquare);
}
