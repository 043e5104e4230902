namespace OracleFramework.Rates;

/// <summary>A measured rate: the error is about Constant · m^−Estimate.</summary>
public sealed record RateEstimate
{
    internal RateEstimate() { }

    /// <summary>The rate. Null if there is no slope to measure.</summary>
    public double? Estimate { get; internal init; }

    /// <summary>The lower end of its 95% interval, from resampling replications.</summary>
    public double? Lower { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double? Upper { get; internal init; }

    /// <summary>One of <see cref="Verdicts"/>.</summary>
    public string Verdict { get; internal init; } = Verdicts.Inconclusive;

    /// <summary>The rate that it was judged against.</summary>
    public double? Declared { get; internal init; }

    /// <summary>The power law's constant.</summary>
    public double? Constant { get; internal init; }

    /// <summary>The rate of the error's 90th percentile. Null without the truth.</summary>
    public double? UpperQuantileRate { get; internal init; }

    /// <summary>The loss that the fitted curve tends to. Null with the truth.</summary>
    public double? NoiseFloor { get; internal init; }

    /// <summary>The mean loss at the largest size.</summary>
    public double LargestSizeLoss { get; internal init; }

    /// <summary>The oracle's place by that loss, from 1.</summary>
    public int Rank { get; internal init; }

    /// <summary>Whether the loss at the largest size is above that of the first in rank by more than chance.</summary>
    internal bool IsClearlyBehind { get; init; }

    /// <summary>Whether the data pins down the rate toward the truth. If not, do not use the estimate.</summary>
    public bool IsIdentified { get; internal init; }

    /// <summary>False if the curve clearly bends or levels off.</summary>
    public bool IsPowerLaw { get; internal init; } = true;

    /// <summary>Why the verdict or the shape needs care.</summary>
    public string? Note { get; internal init; }
}
