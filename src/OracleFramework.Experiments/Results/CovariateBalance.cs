namespace OracleFramework.Experiments;

/// <summary>One covariate in the two arms. Units are weighted by the inverse of their probability, since an adaptive design unbalances the raw arms on purpose.</summary>
public sealed record CovariateBalance
{
    internal CovariateBalance() { }

    /// <summary>The covariate's name.</summary>
    public string Covariate { get; internal init; } = "";

    /// <summary>The category, or "(missing)", whose share is compared; null for the value of a number.</summary>
    public string? Level { get; internal init; }

    /// <summary>The weighted mean of the treated.</summary>
    public double TreatedMean { get; internal init; }

    /// <summary>The weighted mean of the controls.</summary>
    public double ControlMean { get; internal init; }

    /// <summary>Their difference, in standard deviations of all units.</summary>
    public double StandardizedDifference { get; internal init; }

    /// <summary>The two-sided p-value of the imbalance under the logged probabilities.</summary>
    public double PValue { get; internal init; }
}
