using OracleFramework.Designs;

namespace OracleFramework.Experiments;

/// <summary>What is fixed when an experiment is created. The secret seed is deliberately not among it.</summary>
public sealed record ExperimentSettings
{
    /// <summary>The number of units.</summary>
    public required int N { get; init; }

    /// <summary>The name of the id column in files. Default "id".</summary>
    public string Id { get; init; } = "id";

    /// <summary>The covariates' names, at most 1,000. With none, the design without covariates is used.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>The covariates that hold categories. The kind of each other one is fixed by its first value.</summary>
    public IReadOnlyList<string> Categorical { get; init; } = [];

    /// <summary>The oracle, as in <c>knn:k=30</c>. Default: "auto" with covariates, and none without.</summary>
    public string? Oracle { get; init; }

    /// <summary>The batches and the allocation rule.</summary>
    public DesignOptions Design { get; init; } = new();

    /// <summary>Whether a unit that finds its batch full opens the next one.</summary>
    public bool AutoAdvance { get; init; }
}
