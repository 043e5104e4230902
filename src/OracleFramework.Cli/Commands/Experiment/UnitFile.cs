using OracleFramework.Cli.Configuration;
using OracleFramework.Data;

namespace OracleFramework.Cli.Commands.Experiment;

/// <summary>A file with a row for each unit: a frame, arrivals to assign, or outcomes to record.</summary>
internal sealed class UnitFile
{
    private readonly Invocation _run;
    private readonly Setting<string> _file;

    public UnitFile(Invocation run, Setting<string> file, string usualId, IReadOnlyList<WantedColumn> columns)
    {
        (_run, _file) = (run, file);
        var id = run.Settings.Find(Id) ?? usualId;
        run.Settings.Resolve(Id, id);
        if (columns.Any(column => column.Name.Equals(id, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                $"Column {SafeText.Quote(id)} holds the ids, and cannot also be the outcome or a covariate. Name another column."
            );
        }

        Table = Read([new WantedColumn(id, ColumnKind.Id), .. columns]);
        Ids = Table.Ids(id);
    }

    public static Setting<string> Id { get; } = ColumnSettings.Column("id", "The column of ids in this file. Default: the one named at init.");

    public Table Table { get; }

    public IReadOnlyList<string> Ids { get; }

    public string NameRow(int row) => $"line {Table.LineOf(row)} of {Table.SourceOf(row)}";

    public Table Read(IEnumerable<WantedColumn> columns) => _run.Input(_file).ReadTable(columns, ReaderSettings.Read(_run) with { TextColumns = [] });
}
