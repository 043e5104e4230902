using System.Text.Json.Serialization;
using OracleFramework.Designs;
using OracleFramework.Studies;

namespace OracleFramework.Simulation;

/// <summary>What a <see cref="SimulationStudy"/> found.</summary>
public sealed record SimulationResult
{
    // With fewer, the error of an MSE is over 14% of it, and that of a coverage over two points.
    internal const int LeastReplicationsToJudge = 100;

    internal SimulationResult() { }

    /// <summary>The scenario's name.</summary>
    public string Scenario { get; internal init; } = "";

    /// <summary>The true effect τ; with several arms, that of the first after the control.</summary>
    public double Effect { get; internal init; }

    /// <summary>
    /// With more than two arms: the true effect of each after the control. Bounds, variances and squared errors are then
    /// summed over their comparisons, and bias and coverage are averaged.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Effects { get; internal init; }

    /// <summary>V* at the first n. Each result has its own too.</summary>
    public double Bound => Results[0].Bound;

    /// <summary>The number of experiments behind each result.</summary>
    public int Replications { get; internal init; }

    /// <summary>Whether there are enough replications, 100, for the MSE, bias and coverage to mean something.</summary>
    [JsonIgnore]
    public bool HasEnoughReplications => Replications >= LeastReplicationsToJudge;

    /// <summary>The results whose variance ratio means something. One without a split into allocation and model is an MSE, and needs as many replications.</summary>
    [JsonIgnore]
    public IReadOnlyList<SimulatedDesign> Measured => [.. Results.Where(design => HasEnoughReplications || design.Allocation is not null)];

    /// <summary>The confidence level whose coverage was measured.</summary>
    public double Level { get; internal init; }

    /// <summary>A result for each n, design and oracle.</summary>
    public IReadOnlyList<SimulatedDesign> Results { get; internal init; } = [];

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

    /// <summary>Designs whose intervals cover too rarely.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    internal int Arms => 1 + (Effects?.Count ?? 1);

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();
}
