namespace OracleFramework.Data;

/// <summary>Where a file holds the earlier rows that an experiment starts from.</summary>
public sealed record HistoryColumns
{
    /// <summary>The column of outcomes.</summary>
    public required string Outcome { get; init; }

    /// <summary>The value that counts as 1 in an outcome of two values other than yes and no.</summary>
    public string? Success { get; init; }

    /// <summary>The experiment's covariates. With a frame, give each the kind that it has there.</summary>
    public IReadOnlyList<WantedColumn> Covariates { get; init; } = [];

    /// <summary>The column of arms. Without it the rows inform every arm alike.</summary>
    public string? Treatment { get; init; }

    /// <summary>The experiment's arms, the control first, which the column of arms is searched for. Default: two, told apart as in any trial.</summary>
    public IReadOnlyList<string> Arms { get; init; } = [];

    /// <summary>Of two arms: the treated arm's value. Needed only when the values do not speak for themselves.</summary>
    public string? Treated { get; init; }

    /// <summary>Of two arms: the control arm's value.</summary>
    public string? Control { get; init; }
}
