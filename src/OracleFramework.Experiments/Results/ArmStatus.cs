using System.Text.Json.Serialization;

namespace OracleFramework.Experiments;

/// <summary>One of three or more arms, in a batch or in the whole experiment.</summary>
public sealed record ArmStatus
{
    internal ArmStatus() { }

    /// <summary>Its name.</summary>
    public string Arm { get; internal init; } = "";

    /// <summary>The units that it has.</summary>
    public int Assigned { get; internal init; }

    /// <summary>Those of them without an outcome.</summary>
    public int Pending { get; internal init; }

    /// <summary>The spread of this arm's probability over the units of all arms; null while there are none.</summary>
    public ProbabilitySpread? Probability { get; internal init; }

    /// <summary>The number of units that those probabilities predict.</summary>
    public double Expected { get; internal init; }

    /// <summary>For the whole experiment: the two-sided p-value of its number of units.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PValue { get; internal init; }
}
