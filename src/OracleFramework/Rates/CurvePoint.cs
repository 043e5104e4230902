namespace OracleFramework.Rates;

/// <summary>An oracle's losses at one training size. Each …Error is a standard error.</summary>
public sealed record CurvePoint
{
    internal CurvePoint(int size, LearningCurve mean, LearningCurve sd, int step, double fitSeconds, (double Share, double Error)? saving)
    {
        (Size, FitSeconds) = (size, fitSeconds);
        (MeanLoss, MeanLossError, MeanLossUpperQuantile) = (mean.Means[step], mean.ErrorOf(mean.Losses[step], step), mean.UpperQuantiles[step]);
        (SdLoss, SdLossError, SdLossUpperQuantile) = (sd.Means[step], sd.ErrorOf(sd.Losses[step], step), sd.UpperQuantiles[step]);
        (SdSaving, SdSavingError) = (saving?.Share, saving?.Error);
    }

    /// <summary>The number of training rows.</summary>
    public int Size { get; }

    /// <summary>E(μ̂ − μ)², or without the truth E(μ̂ − y)².</summary>
    public double MeanLoss { get; }

    /// <summary>The error of <see cref="MeanLoss"/>.</summary>
    public double MeanLossError { get; }

    /// <summary>Its 90th percentile over replications.</summary>
    public double MeanLossUpperQuantile { get; }

    /// <summary>E(σ̂ − σ)², or without the truth E(r²/σ̂ + σ̂).</summary>
    public double SdLoss { get; }

    /// <summary>The error of <see cref="SdLoss"/>.</summary>
    public double SdLossError { get; }

    /// <summary>Its 90th percentile over replications.</summary>
    public double SdLossUpperQuantile { get; }

    /// <summary>
    /// The share of subjects saved by enrolling in proportion to σ̂: 1 − E(r²/q)/E(r²) on held-out rows, with q = 0.8 · σ̂/E(σ̂) + 0.2.
    /// Null if the outcome has no noise, or the study was merged from shards that did not measure it.
    /// </summary>
    public double? SdSaving { get; }

    /// <summary>The error of <see cref="SdSaving"/>.</summary>
    public double? SdSavingError { get; }

    /// <summary>The mean time of one fit on one thread. The only figure that differs between runs.</summary>
    public double FitSeconds { get; }
}
