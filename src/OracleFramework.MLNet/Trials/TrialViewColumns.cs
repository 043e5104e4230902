namespace OracleFramework.MLNet;

/// <summary>Where an IDataView or DataFrame holds each part of a trial.</summary>
public sealed record TrialViewColumns
{
    /// <summary>The column of arms, with two values and none missing.</summary>
    public required string Treatment { get; init; }

    /// <summary>The treated arm's value. Not needed for 0 and 1, or for true and false.</summary>
    public string? Treated { get; init; }

    /// <summary>The column of outcomes: numbers or booleans. Rows where it is missing are left out and reported.</summary>
    public required string Outcome { get; init; }

    /// <summary>The columns of covariates, as scalars or vectors.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>The column of known probabilities of treatment.</summary>
    public string? Propensity { get; init; }

    /// <summary>One known probability of treatment for every unit, in place of <see cref="Propensity"/>.</summary>
    public double? CommonPropensity { get; init; }

    /// <summary>The column that labels independent groups.</summary>
    public string? Group { get; init; }

    /// <summary>The column of whole batch numbers.</summary>
    public string? Batch { get; init; }

    /// <summary>The column that labels the clusters by which units were randomized.</summary>
    public string? Cluster { get; init; }

    /// <summary>The column whose values define subgroups.</summary>
    public string? By { get; init; }
}
