namespace OracleFramework.Reports;

/// <summary>How one batch of a live experiment has been assigned so far.</summary>
public sealed record BatchAllocation
{
    /// <summary>The batch's planned number of units.</summary>
    public required int Size { get; init; }

    /// <summary>Its units assigned to treatment.</summary>
    public int Treated { get; init; }

    /// <summary>Its units assigned to control.</summary>
    public int Control { get; init; }

    /// <summary>The lowest probability of treatment among its units. Null if it has none.</summary>
    public double? LeastPropensity { get; init; }

    /// <summary>The mean of those probabilities.</summary>
    public double? MeanPropensity { get; init; }

    /// <summary>The highest of those probabilities.</summary>
    public double? MostPropensity { get; init; }

    /// <summary>With three or more arms: each of them, the control first.</summary>
    public IReadOnlyList<ArmAllocation> Arms { get; init; } = [];

    /// <summary>With a frame: the candidates from whom its units are chosen.</summary>
    public int? Candidates { get; init; }

    /// <summary>With costs or a budget: what its units cost.</summary>
    public double? Cost { get; init; }
}
