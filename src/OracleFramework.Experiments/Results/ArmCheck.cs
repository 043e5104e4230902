namespace OracleFramework.Experiments;

/// <summary>A test that the arms were drawn with the logged probabilities.</summary>
public sealed record ArmCheck
{
    internal ArmCheck() { }

    /// <summary>The units in the treated arm.</summary>
    public int Treated { get; internal init; }

    /// <summary>The sum of the logged probabilities.</summary>
    public double Expected { get; internal init; }

    /// <summary>The standard deviation of the count under the design. A full batch without covariates adds none.</summary>
    public double Sd { get; internal init; }

    /// <summary>The two-sided p-value, by the normal approximation with a continuity correction.</summary>
    public double PValue { get; internal init; }
}
