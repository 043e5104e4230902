namespace OracleFramework.Reports;

/// <summary>One of several arms in a batch of a live experiment.</summary>
public sealed record ArmAllocation
{
    /// <summary>The arm's name.</summary>
    public required string Arm { get; init; }

    /// <summary>The batch's units that were assigned to it.</summary>
    public int Units { get; init; }

    /// <summary>The lowest, mean and highest probability of this arm among the batch's units. Null if the batch has none.</summary>
    public (double Least, double Mean, double Most)? Probability { get; init; }
}
