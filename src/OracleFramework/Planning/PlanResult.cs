using System.Text.Json.Serialization;
using OracleFramework.Designs;
using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>The sample size that each design needs, and which to use.</summary>
public sealed record PlanResult
{
    internal PlanResult(PlanOptions options, SizeGoal goal)
    {
        (Options, Sd, BaselineRate) = (options, options.Sd, options.BaselineRate);
        (FrameSize, Costs, Budget) = (options.SizedDesign.FrameSize, options.Design.Costs, options.Design.Budget);
        ArmNames = options is { Arms: Arm.Two, ArmNames.Count: 0 } ? null : [.. Spans.AllRows(options.Arms).Select(arm => Arm.Label(arm, options.ArmNames))];
        Significance = options is { Arms: > Arm.Two, HalfWidth: null } ? goal.Significance : null;
    }

    /// <summary>The pilot's rows with an outcome; 0 without a pilot.</summary>
    public int PilotRows { get; internal init; }

    /// <summary>The standard error that meets the goal; when a budget is the only goal, the one that the recommended design reaches.</summary>
    public double TargetStandardError { get; internal init; }

    /// <summary>The unadjusted, balanced and low-switching designs, and with a frame targeted before the last.</summary>
    public IReadOnlyList<PlannedDesign> Results { get; internal init; } = [];

    /// <summary>The name of the design to use.</summary>
    public string RecommendedDesign { get; internal init; } = "";

    /// <summary>The advice, in words.</summary>
    public string Recommendation => string.Join(' ', Findings.Of(this));

    /// <summary>The recommended design, ready to run. For equal shares it has one batch, and for unadjusted no covariates. Left out of JSON.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Design Design { get; internal init; } = null!;

    /// <summary>Without a pilot: the sd that was assumed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Sd { get; }

    /// <summary>Without a pilot: the control's rate that was assumed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BaselineRate { get; }

    /// <summary>The arms' names, the control first, if they were given or there are more than two. Every list by arm has this order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? ArmNames { get; }

    /// <summary>With several arms: the level at which each comparison has the planned power. It is 1 − the confidence level, over their number.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Significance { get; }

    /// <summary>The frame's number of candidates, if there is one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FrameSize { get; }

    /// <summary>The cost of a unit in each arm, if they were given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Costs { get; }

    /// <summary>The budget, if one was given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Budget { get; }

    /// <summary>The rows of history, if any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? HistorySize { get; internal init; }

    /// <summary>With a frame: the gains from adjusting, from targeting and from the choice of arm.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Gains? Gains { get; internal init; }

    /// <summary>With a frame: the covariates that drive enrolment in the adaptive design's last batch, the strongest first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EnrolmentDriver>? Favoured { get; internal init; }

    /// <summary>Assumptions made, and limits of the pilot.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();

    internal PlanOptions Options { get; }
}
