namespace OracleFramework.Data;

/// <summary>Where a file holds the data for fitting an oracle.</summary>
public sealed record TrainingColumns
{
    /// <summary>The column of outcomes.</summary>
    public required string Outcome { get; init; }

    /// <summary>The value that counts as 1 in an outcome of two values other than yes and no.</summary>
    public string? Success { get; init; }

    /// <summary>The columns of covariates.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>Further columns of numbers to read for the same rows, such as a known true mean.</summary>
    public IReadOnlyList<string> Numbers { get; init; } = [];
}
