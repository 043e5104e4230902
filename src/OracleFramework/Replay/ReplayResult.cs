using System.Text.Json.Serialization;
using OracleFramework.Designs;
using OracleFramework.Studies;

namespace OracleFramework.Replay;

/// <summary>What a <see cref="ReplayStudy"/> found.</summary>
public sealed record ReplayResult
{
    internal ReplayResult() { }

    /// <summary>The trial's rows with an outcome.</summary>
    public int Rows { get; internal init; }

    /// <summary>The size of each replayed experiment.</summary>
    public int N { get; internal init; }

    /// <summary>The largest size that the trial supports.</summary>
    public int LargestN { get; internal init; }

    /// <summary>The number of reshuffles.</summary>
    public int Replications { get; internal init; }

    /// <summary>What adjustment and allocation would have saved, in words.</summary>
    public string Finding => string.Join(' ', Findings.Of(this));

    /// <summary>A result for each design and oracle.</summary>
    public IReadOnlyList<ReplayedDesign> Results { get; internal init; } = [];

    /// <summary>With several arms: their names, the control first. <see cref="Costs"/> has this order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? ArmNames { get; internal init; }

    /// <summary>The frame's number of candidates, if there is one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FrameSize { get; internal init; }

    /// <summary>The cost of a unit in each arm, if they were given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Costs { get; internal init; }

    /// <summary>The rows of history, if any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? HistorySize { get; internal init; }

    /// <summary>With a frame: the gains from adjusting, from targeting and from the choice of arm.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Gains? Gains { get; internal init; }

    /// <summary>With a frame: the covariates that drive enrolment in the adaptive design's last batch, the strongest first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EnrolmentDriver>? Favoured { get; internal init; }

    /// <summary>Assumptions made and rows left out.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();
}
