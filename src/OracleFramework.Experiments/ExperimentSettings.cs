using System.Text.Json.Serialization;
using OracleFramework.Designs;

namespace OracleFramework.Experiments;

/// <summary>What is fixed when an experiment is created. The secret seed is deliberately not among it.</summary>
public sealed record ExperimentSettings
{
    /// <summary>The number of units; with a frame, the most to enrol at equal costs. Default: what the design's budget or batch sizes give.</summary>
    public int N { get; init; }

    /// <summary>The names of the 2 to 20 arms, the control first. Default: "0", "1" and so on, for the design's number of arms.</summary>
    public IReadOnlyList<string> Arms { get; init; } = [];

    /// <summary>With three or more arms, the names of the columns in files that hold each one's probability. Two arms have only "propensity".</summary>
    [JsonIgnore]
    public IReadOnlyList<string> ProbabilityColumns => Steps.ArmNames.Columns(Arms);

    /// <summary>The name of the id column in files. Default "id".</summary>
    public string Id { get; init; } = "id";

    /// <summary>The covariates' names, at most 1,000. Default: the frame's, or else none, and the design without covariates is used.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>The covariates that hold categories. The kind of each other one is fixed by the frame, the history or its first value.</summary>
    public IReadOnlyList<string> Categorical { get; init; } = [];

    /// <summary>The oracle, as in <c>knn:k=30</c>. Default: "auto" with covariates, and none without.</summary>
    public string? Oracle { get; init; }

    /// <summary>The batches and the allocation rule.</summary>
    public DesignOptions Design { get; init; } = new();

    /// <summary>Whether a unit that finds its batch full opens the next one. It is refused with a frame.</summary>
    public bool AutoAdvance { get; init; }

    /// <summary>The candidates to choose from. Default: none, and units are assigned as they arrive. An open experiment gives only their number, in <see cref="Design"/>.</summary>
    [JsonIgnore]
    public Frame? Frame { get; init; }

    /// <summary>Earlier rows with the same covariates. The store keeps what they taught, so an open experiment gives only <see cref="HistorySize"/>.</summary>
    [JsonIgnore]
    public History? History { get; init; }

    /// <summary>The rows with an outcome that the experiment's history had; null without one.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? HistorySize { get; internal init; }
}
