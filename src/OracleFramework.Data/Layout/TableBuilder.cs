namespace OracleFramework.Data;

/// <summary>The wanted columns of a file while it is being read, whatever its format.</summary>
internal sealed class TableBuilder
{
    private readonly Origin _origin;
    private readonly ReadOptions _options;

    public TableBuilder(string[] header, Origin origin, ReadRequest request, bool isDelimited = false)
    {
        (_origin, _options) = (origin, request.Options);
        origin.Header = header;
        var (names, missing) = (new ColumnNames(header, origin), new MissingValues(_options.Missing));
        var forced = _options.TextColumns.Select(Spelling.Fold).ToHashSet();
        Columns = Array.ConvertAll(request.Columns, wanted =>
        {
            var kind = wanted.Kind == ColumnKind.Inferred && forced.Contains(Spelling.Fold(wanted.Name)) ? ColumnKind.Category : wanted.Kind;
            return new ColumnBuilder(
                new Column(wanted, kind, names.PositionOf(wanted.Name), origin, Rows),
                missing,
                _options.DecimalMark,
                isDelimited
            );
        });
    }

    public ColumnBuilder[] Columns { get; }

    public RowMap Rows { get; } = new();

    public Table Finish(DecimalEvidence evidence)
    {
        if (Rows.Count == 0)
        {
            throw _origin.Error("it has column names but no rows of data.");
        }

        Array.ForEach(Columns, column => column.SettleKind());
        var shown = Columns.Aggregate(Mark.None, (marks, column) => marks | column.Marks.Shown);
        evidence = shown == Mark.None ? evidence : evidence with { Shown = shown };
        return new Table(_origin, Array.ConvertAll(Columns, column => column.Finish(evidence)), Rows);
    }
}
