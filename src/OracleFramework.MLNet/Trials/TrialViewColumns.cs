namespace OracleFramework.MLNet;

/// <summary>Where an IDataView or DataFrame holds each part of a trial.</summary>
public sealed record TrialViewColumns
{
    /// <summary>The column of arms, with two values. It may be missing only with <see cref="Enrolment"/>.</summary>
    public required string Treatment { get; init; }

    /// <summary>The treated arm's value. Not needed for 0 and 1, or for true and false.</summary>
    public string? Treated { get; init; }

    /// <summary>The column of outcomes: numbers or booleans. Where it is missing the outcome counts as lost, and that is reported.</summary>
    public required string Outcome { get; init; }

    /// <summary>The columns of covariates, as scalars or vectors.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>The column of known probabilities of treatment.</summary>
    public string? Propensity { get; init; }

    /// <summary>One known probability of treatment for every unit, in place of <see cref="Propensity"/>.</summary>
    public double? CommonPropensity { get; init; }

    /// <summary>The column of each candidate's probability of being enrolled. Rows without an arm are then candidates who were not, and the propensity is given enrolment.</summary>
    public string? Enrolment { get; init; }

    /// <summary>The column that labels independent groups.</summary>
    public string? Group { get; init; }

    /// <summary>The column of batches: whole numbers that rise with time, or any labels.</summary>
    public string? Batch { get; init; }

    /// <summary>The column that labels the clusters by which units were randomized.</summary>
    public string? Cluster { get; init; }

    /// <summary>The column that labels the blocks, strata or pairs within which units were randomized.</summary>
    public string? Block { get; init; }

    /// <summary>The column of ids. An id with several rows is refused when the trial is analysed, unless they share a cluster.</summary>
    public string? Id { get; init; }

    /// <summary>Whether a missing outcome is 0, as with revenue from someone who bought nothing.</summary>
    public bool BlankIsZero { get; init; }

    /// <summary>The column whose values define subgroups.</summary>
    public string? By { get; init; }
}
