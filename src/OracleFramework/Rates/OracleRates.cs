namespace OracleFramework.Rates;

/// <summary>One oracle's rates and learning curve.</summary>
public sealed record OracleRates
{
    internal OracleRates() { }

    /// <summary>The oracle's name.</summary>
    public string Oracle { get; internal init; } = "";

    /// <summary>The rate of the mean.</summary>
    public RateEstimate Alpha { get; internal init; } = null!;

    /// <summary>The rate of the sd.</summary>
    public RateEstimate Beta { get; internal init; } = null!;

    /// <summary>The losses at each size.</summary>
    public IReadOnlyList<CurvePoint> Curve { get; internal init; } = [];

    /// <summary>What the rates mean for an experiment. Null if either could not be identified.</summary>
    public RateImplication? Implication { get; internal init; }
}
