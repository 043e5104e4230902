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

    /// <summary>The lower end of a 95% interval for the number that it would need if its variance were known.</summary>
    public double NLower { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double NUpper { get; internal init; }

    /// <summary>With costs or a frame: what those units cost.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Cost { get; internal init; }

    /// <summary>When a budget is the only goal: the effect that it detects with the planned power.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DetectableEffect { get; internal init; }

    /// <summary>The batch sizes.</summary>
    public IReadOnlyList<int> BatchSizes { get; internal init; } = [];

    /// <summary>n times the variance of its estimate, measured out of sample.</summary>
    public double UnitVariance { get; internal init; }

    /// <summary>The saving against 50/50 with a plain difference in means.</summary>
    public Saving AgainstUnadjusted { get; internal init; } = null!;

    /// <summary>The saving against 50/50 with the same estimator and n.</summary>
    public Saving AgainstBalanced { get; internal init; } = null!;
}
