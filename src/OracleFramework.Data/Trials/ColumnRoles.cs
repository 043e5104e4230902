namespace OracleFramework.Data;

/// <summary>What the readers of trials and of training data share.</summary>
internal static class ColumnRoles
{
    public static ReadRequest Request(
        IReadOnlyList<string> covariates,
        IEnumerable<string?> numbers,
        IEnumerable<string?> labels,
        ReadOptions? options,
        string? id = null
    )
    {
        string[] others = [.. labels.OfType<string>()];
        if (options?.TextColumns.ExceptBy(covariates.Concat(others).Select(Spelling.Fold), Spelling.Fold).FirstOrDefault() is { } stray)
        {
            throw new InputException(
                $"{SafeText.Quote(stray)} is named as holding categories, but is not among the covariates. Add it to them, or check its spelling."
            )
            {
                Settings = [nameof(ReadOptions.TextColumns), nameof(TrialColumns.Covariates)],
            };
        }

        WantedColumn[] columns =
        [
            .. others.Select(name => new WantedColumn(name, ColumnKind.Category)),
            .. numbers.OfType<string>().Select(name => new WantedColumn(name, ColumnKind.Number)),
            .. covariates.Select(name => new WantedColumn(name)),
            .. new[] { id }.OfType<string>().Select(name => new WantedColumn(name, ColumnKind.Id)),
        ];
        return new ReadRequest(columns, options) { SkipsEmptyRows = true };
    }

    public static bool AreSame(Table table, string first, string second) =>
        table.Find(first, ColumnKind.Inferred).Position == table.Find(second, ColumnKind.Inferred).Position;

    public static void RefuseAmongCovariates(Table table, IEnumerable<string> covariates, string name, string role)
    {
        if (covariates.Any(covariate => AreSame(table, covariate, name)))
        {
            throw table.Origin.Error(
                $"column {SafeText.Quote(name)} is the {role}, so it cannot also be a covariate. Take it out of the covariates.",
                nameof(TrialColumns.Covariates)
            );
        }
    }

    public static ReadOnlyMemory<double> Checked(Column column, Func<double, bool> isValid, string rule)
    {
        var numbers = NumberColumn.Read(column);
        var values = numbers.Span;
        for (var row = 0; row < values.Length; row++)
        {
            if (!isValid(values[row]))
            {
                throw column.Error(row, $"is {(double.IsNaN(values[row]) ? "missing" : CellText.Of(values[row]))}. {rule}");
            }
        }

        return numbers;
    }

    public static int[] RowsWhere(int rows, Func<int, bool> condition) => [.. Enumerable.Range(0, rows).Where(condition)];
}
