namespace OracleFramework.Data;

/// <summary>A trial, with what is needed to report on it in its file's terms.</summary>
public sealed record TrialFile
{
    /// <summary>The rows of the compared arms.</summary>
    public required TrialData Data { get; init; }

    /// <summary>The treated arm as the file spells it; of several, the first. <see cref="TrialData.ArmNames"/> has them all.</summary>
    public required string TreatedLabel { get; init; }

    /// <summary>The control arm as the file spells it.</summary>
    public required string ControlLabel { get; init; }

    /// <summary>Each kept row's position, from 0, among the file's data rows.</summary>
    public required ReadOnlyMemory<int> Positions { get; init; }

    /// <summary>The number of data rows in the file, kept or not.</summary>
    public required int FileRows { get; init; }

    /// <summary>What was dropped, skipped or assumed.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}
