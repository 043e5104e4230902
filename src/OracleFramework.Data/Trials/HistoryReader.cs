using OracleFramework.Designs;

namespace OracleFramework.Data;

/// <summary>Reads a <see cref="History"/>. Rows without an outcome, or in none of the arms, are dropped and reported.</summary>
public static class HistoryReader
{
    private static readonly string[] ValueSettings = [nameof(HistoryColumns.Treated), nameof(HistoryColumns.Control)];

    /// <summary>Reads a file, a folder of parts, or standard input when the path is "-".</summary>
    public static HistoryFile Read(string path, HistoryColumns columns, ReadOptions? options = null) =>
        Build(TableSource.Read(path, Request(columns, options)), columns);

    /// <summary>Reads a stream and leaves it open. Messages call it <paramref name="name"/>.</summary>
    public static HistoryFile Read(Stream stream, string name, HistoryColumns columns, ReadOptions? options = null) =>
        Build(TableSource.Read(stream, name, Request(columns, options)), columns);

    private static ReadRequest Request(HistoryColumns columns, ReadOptions? options)
    {
        if (columns.Treatment is null && (columns.Treated ?? columns.Control) is not null)
        {
            throw new InputException("An arm of the history is named, but not its column of arms. Name that too.")
            {
                Settings = [nameof(HistoryColumns.Treatment)],
            };
        }

        if (columns.Arms.Count > 2 && (columns.Treated ?? columns.Control) is not null)
        {
            throw new InputException($"With {columns.Arms.Count} arms the history must use their names, so it takes no treated or control value.")
            {
                Settings = ValueSettings,
            };
        }

        WantedColumn[] arms = columns.Treatment is { } name ? [new WantedColumn(name, ColumnKind.Category)] : [];
        return new ReadRequest([.. arms, new WantedColumn(columns.Outcome, ColumnKind.Number), .. columns.Covariates], options) { SkipsEmptyRows = true };
    }

    private static HistoryFile Build(Table table, HistoryColumns columns)
    {
        string[] covariates = [.. columns.Covariates.Select(column => column.Name)];
        ColumnRoles.RefuseAmongCovariates(table, covariates, columns.Outcome, "outcome");
        var arms = columns.Treatment is { } treatment ? ArmsOf(table, treatment, columns, covariates) : null;
        var outcomes = table.Outcomes(columns.Outcome, columns.Success).ToArray();
        bool IsUsable(int row) => !double.IsNaN(outcomes[row]) && (arms is null || arms[row] is not null);
        var kept = ColumnRoles.RowsWhere(table.Rows, IsUsable);
        if (kept.Length == 0)
        {
            throw table.Find(columns.Outcome, ColumnKind.Number).Error("has no values to learn from. Name the column that holds the outcome.");
        }

        if (table.Rows - kept.Length is > 0 and var dropped)
        {
            var first = Enumerable.Range(0, table.Rows).First(row => !IsUsable(row));
            var lack = arms is null ? "without an outcome" : "without an outcome or in no arm of the experiment";
            var message = $"dropped {Origin.Count(dropped, "row")} of the history {lack}, the first on {table.Place(first)}.";
            table.Origin.Warn(new Notice("history-rows-unused", message).With("count", dropped).With("line", table.LineOf(first)));
        }

        table.Keep(kept);
        var history = new History
        {
            Outcomes = Array.ConvertAll(kept, row => outcomes[row]),
            Covariates = covariates.Length > 0 ? table.Covariates(covariates) : null,
            Arms = arms is null ? null : Array.ConvertAll(kept, row => arms[row]!.Value),
        };
        return new HistoryFile(history, table.Notices);
    }

    private static int?[] ArmsOf(Table table, string name, HistoryColumns columns, string[] covariates)
    {
        ColumnRoles.RefuseAmongCovariates(table, covariates, name, "treatment");
        var column = table.Find(name, ColumnKind.Category);
        var levels = Levels.Of(column);
        var fault =
            ColumnRoles.AreSame(table, name, columns.Outcome) ? "is named as both the treatment and the outcome. Name two different columns."
            : levels.Keys.Length == 1 ? $"holds only the arm {SafeText.List(levels.Names)}. Leave the treatment out, and the rows inform every arm."
            : null;
        if (fault is not null)
        {
            throw column.Error(fault, nameof(HistoryColumns.Treatment));
        }

        var isByName = columns.Arms.Count > 0 && (columns.Treated ?? columns.Control) is null;
        var armOfLevel = isByName ? ByName(column, levels, columns.Arms) : Arms.Assign(column, levels, columns.Treated, columns.Control);
        return Array.ConvertAll(levels.Codes, code => code >= 0 && armOfLevel[code] != Arms.None ? armOfLevel[code] : (int?)null);
    }

    private static int[] ByName(Column column, Levels levels, IReadOnlyList<string> arms)
    {
        var armOfLevel = Array.ConvertAll(levels.Keys, _ => Arms.None);
        foreach (var (arm, name) in arms.Index())
        {
            if (levels.Find(name) is not (>= 0 and var level))
            {
                var (wayOut, settings) = arms.Count == 2 ? ("Say which value is which arm", ValueSettings) : ("Rename its values", []);
                throw column.Error(
                    $"has no row of the arm {SafeText.Quote(name)}. It holds {SafeText.List(levels.Names)}. {wayOut}, or leave the treatment out, and the rows inform every arm.",
                    [.. settings, nameof(HistoryColumns.Treatment)]
                );
            }

            armOfLevel[level] = arm;
        }

        return armOfLevel;
    }
}
