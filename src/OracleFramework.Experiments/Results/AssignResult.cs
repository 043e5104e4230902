namespace OracleFramework.Experiments;

/// <summary>The result of assigning several units.</summary>
public sealed record AssignResult
{
    internal AssignResult() { }

    /// <summary>The answer for each row, in the order given.</summary>
    public IReadOnlyList<Assignment> Assignments { get; internal init; } = [];

    /// <summary>The units assigned by this call. The other rows got an earlier answer again.</summary>
    public int New { get; internal init; }

    /// <summary>The batch that is open afterwards.</summary>
    public int Batch { get; internal init; }

    /// <summary>Its free places.</summary>
    public int PlacesLeft { get; internal init; }

    /// <summary>Repeated ids, and batches that were opened with outcomes pending.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();
}
