using System.Text.Json.Serialization;
using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>What one design needs to meet the goal.</summary>
public sealed record PlannedDesign
{
    internal PlannedDesign() { }

    /// <summary>The design's name.</summary>
    public string Design { get; internal init; } = "";

    /// <summary>The oracle's name, or "none".</summary>
    public string Oracle { get; internal init; } = "";

    /// <summary>The number of units with an outcome that it needs, allowing for the pilot's uncertainty about the variance.</summary>
    public int N { get; internal init; }

    /// <summary>The lower end of a 95% interval for the number that it would need if its variance were known. Without a pilot it is n.</summary>
    public double NLower { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double NUpper { get; internal init; }

    /// <summary>With costs, a budget or a frame: the units enrolled. With a frame and unequal costs, <see cref="N"/> is what their cost buys at equal shares.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Enrolled { get; internal init; }

    /// <summary>With those: what the units cost. With a frame it is the budget to set, and without one an average.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Cost { get; internal init; }

    /// <summary>When a budget is the only goal: the effect that it detects with the planned power.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DetectableEffect { get; internal init; }

    /// <summary>The lower end of a 95% interval for the effect that it would detect if its variance were known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DetectableEffectLower { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DetectableEffectUpper { get; internal init; }

    /// <summary>The batch sizes.</summary>
    public IReadOnlyList<int> BatchSizes { get; internal init; } = [];

    /// <summary>With several arms or without a pilot: the units expected in each arm, the control's first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int>? UnitsByArm { get; internal init; }

    /// <summary>n times the variance of its estimate, measured out of sample. With several arms, that of the comparison which sets n.</summary>
    public double UnitVariance { get; internal init; }

    /// <summary>The saving against equal shares with a plain difference in means. With several arms, savings are of the sum of the comparisons' variances.</summary>
    public Saving AgainstUnadjusted { get; internal init; } = null!;

    /// <summary>The saving against equal shares with the same estimator and n.</summary>
    public Saving AgainstBalanced { get; internal init; } = null!;
}
