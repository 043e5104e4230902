using System.Collections.ObjectModel;

namespace OracleFramework.Data;

/// <summary>Where a file holds each part of a trial.</summary>
public sealed record TrialColumns
{
    /// <summary>The column of arms.</summary>
    public required string Treatment { get; init; }

    /// <summary>The treated arm's value. Needed only when the values do not speak for themselves.</summary>
    public string? Treated { get; init; }

    /// <summary>The control arm's value. With two arms, either this or <see cref="Treated"/> is enough. With more, this alone compares every other arm with it.</summary>
    public string? Control { get; init; }

    /// <summary>The column of outcomes.</summary>
    public required string Outcome { get; init; }

    /// <summary>The columns of further outcomes.</summary>
    public IReadOnlyList<string> OtherOutcomes { get; init; } = [];

    /// <summary>The column of denominators, for a ratio of sums such as revenue per visit.</summary>
    public string? Per { get; init; }

    /// <summary>The column of sampling weights.</summary>
    public string? Weights { get; init; }

    /// <summary>The value that counts as 1 in an outcome of two values other than yes and no; of several outcomes, in those that hold it.</summary>
    public string? Success { get; init; }

    /// <summary>The columns of covariates.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>The known probability of treatment: a number such as 0.5 for every unit, or else a column's name.</summary>
    public string? Propensity { get; init; }

    /// <summary>In place of <see cref="Propensity"/>: for each arm's value, its known probability, as a number or a column's name.</summary>
    public IReadOnlyDictionary<string, string> ArmPropensities { get; init; } = ReadOnlyDictionary<string, string>.Empty;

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

    /// <summary>Whether a missing outcome or denominator is 0, as with revenue from someone who bought nothing.</summary>
    public bool BlankIsZero { get; init; }

    /// <summary>The column whose values define subgroups.</summary>
    public string? By { get; init; }
}
