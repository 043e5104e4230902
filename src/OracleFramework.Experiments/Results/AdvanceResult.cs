namespace OracleFramework.Experiments;

/// <summary>The result of asking for the next batch.</summary>
public sealed record AdvanceResult
{
    internal AdvanceResult() { }

    /// <summary>Whether this call opened the batch. If not, it changed nothing, and a warning says why.</summary>
    public bool Advanced { get; internal init; }

    /// <summary>The batch that is open afterwards.</summary>
    public int Batch { get; internal init; }

    /// <summary>Its free places. With a frame, its planned units until it is enrolled, and then 0.</summary>
    public int PlacesLeft { get; internal init; }

    /// <summary>The outcomes that its policy learned from.</summary>
    public int OutcomesUsed { get; internal init; }

    /// <summary>Its policy, in words.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Outcomes that were still pending, or why nothing was done.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();
}
