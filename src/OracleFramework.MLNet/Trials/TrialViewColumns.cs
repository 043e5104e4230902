using System.Collections.ObjectModel;

namespace OracleFramework.MLNet;

/// <summary>Where an IDataView or DataFrame holds each part of a trial.</summary>
public sealed record TrialViewColumns
{
    /// <summary>The column of arms, with 2 to 20 values. It may be missing only with <see cref="Enrolment"/>.</summary>
    public required string Treatment { get; init; }

    /// <summary>The treated arm's value. Not needed for 0 and 1, or for true and false.</summary>
    public string? Treated { get; init; }

    /// <summary>The control's value, in place of <see cref="Treated"/>. With three or more arms it is needed, and every other is compared with it.</summary>
    public string? Control { get; init; }

    /// <summary>The column of outcomes: numbers or booleans. Where it is missing the outcome counts as lost, and that is reported.</summary>
    public required string Outcome { get; init; }

    /// <summary>The columns of further outcomes.</summary>
    public IReadOnlyList<string> OtherOutcomes { get; init; } = [];

    /// <summary>The column of denominators, for a ratio of sums such as revenue per visit.</summary>
    public string? Per { get; init; }

    /// <summary>The column of sampling weights.</summary>
    public string? Weights { get; init; }

    /// <summary>The columns of covariates, as scalars or vectors.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>The column of known probabilities of treatment.</summary>
    public string? Propensity { get; init; }

    /// <summary>One known probability of treatment for every unit, in place of <see cref="Propensity"/>.</summary>
    public double? CommonPropensity { get; init; }

    /// <summary>For each arm's value, the column of its known probabilities.</summary>
    public IReadOnlyDictionary<string, string> ArmPropensities { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>For each arm's value, one known probability for every unit. Each arm is here or in <see cref="ArmPropensities"/>, or else none is.</summary>
    public IReadOnlyDictionary<string, double> CommonArmPropensities { get; init; } = ReadOnlyDictionary<string, double>.Empty;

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
