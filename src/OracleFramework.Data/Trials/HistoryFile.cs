using OracleFramework.Designs;

namespace OracleFramework.Data;

/// <summary>The rows of a file that can inform a new experiment.</summary>
public sealed record HistoryFile
{
    internal HistoryFile(History history, IReadOnlyList<Notice> notices) => (History, Notices) = (history, notices);

    /// <summary>The rows, each with an outcome.</summary>
    public History History { get; }

    /// <summary>What was dropped, skipped or assumed.</summary>
    public IReadOnlyList<Notice> Notices { get; }
}
