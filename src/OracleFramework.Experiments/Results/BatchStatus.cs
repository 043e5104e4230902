using System.Text.Json.Serialization;

namespace OracleFramework.Experiments;

/// <summary>The progress and allocation of one batch.</summary>
public sealed record BatchStatus
{
    internal BatchStatus() { }

    /// <summary>Its number, from 1.</summary>
    public int Batch { get; internal init; }

    /// <summary>Its number of places. With a frame, the units that its share of the budget buys at equal shares.</summary>
    public int Size { get; internal init; }

    /// <summary>The places taken.</summary>
    public int Assigned { get; internal init; }

    /// <summary>The units in the treated arm.</summary>
    public int Treated { get; internal init; }

    /// <summary>The units with an outcome.</summary>
    public int Outcomes { get; internal init; }

    /// <summary>The spread of its probabilities of treatment; null while it has no units.</summary>
    public ProbabilitySpread? Propensity { get; internal init; }

    /// <summary>With three or more arms: each of them, the control first. The other figures then count every arm but the control as treated.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ArmStatus>? Arms { get; internal init; }

    /// <summary>With a frame: its candidates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Candidates { get; internal init; }

    /// <summary>With a frame: the spread of their probabilities of enrolment, once it is enrolled.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ProbabilitySpread? Enrolment { get; internal init; }

    /// <summary>With a frame, a budget or costs: what its units cost.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Spent { get; internal init; }

    /// <summary>Its frozen policy, in words; empty until it is opened.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
