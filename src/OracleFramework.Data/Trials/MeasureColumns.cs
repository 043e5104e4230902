namespace OracleFramework.Data;

/// <summary>Reads what a trial measures: its outcomes, their denominator and the weights.</summary>
/// <param name="table">The rows that are kept.</param>
/// <param name="columns">Their roles.</param>
/// <param name="enrolled">Whether each row has an arm.</param>
internal sealed class MeasureColumns(Table table, TrialColumns columns, bool[] enrolled)
{
    public static string[] OutcomeNames(TrialColumns columns) => [columns.Outcome, .. columns.OtherOutcomes];

    public ReadOnlyMemory<double>[] Outcomes()
    {
        var names = OutcomeNames(columns);
        var successes = Array.ConvertAll(names, name => names.Length == 1 || HoldsSuccess(name) ? columns.Success : null);
        if (columns.Success is { } success && !successes.Contains(success))
        {
            throw table.Origin.Error($"none of the outcomes has two values of which one is {SafeText.Quote(success)}.", nameof(TrialColumns.Success));
        }

        return [.. names.Zip(successes, Outcome)];
    }

    public CovariateColumn? Per() =>
        columns.Per is { } name ? CovariateColumn.Numeric(name, WithZeros(Find(name), OutcomeColumn.Read(Find(name), success: null))) : null;

    public ReadOnlyMemory<double> Weights() =>
        columns.Weights is { } name ? ColumnRoles.Checked(Find(name), weight => weight >= 0, "Every unit needs a weight of 0 or more.") : default;

    private Column Find(string name) => table.Find(name, ColumnKind.Number);

    private bool HoldsSuccess(string name) => columns.Success is { } success && Levels.Of(Find(name)) is { Keys.Length: <= 2 } levels && levels.Find(success) >= 0;

    private ReadOnlyMemory<double> Outcome(string name, string? success)
    {
        var outcomes = table.Outcomes(name, success);
        FrameRows.RefuseStrayOutcomes(Find(name), outcomes.Span, enrolled);
        return WithZeros(Find(name), outcomes);
    }

    private ReadOnlyMemory<double> WithZeros(Column column, ReadOnlyMemory<double> values)
    {
        if (!columns.BlankIsZero || ColumnRoles.RowsWhere(values.Length, row => enrolled[row] && double.IsNaN(values.Span[row])) is not [_, ..] blanks)
        {
            return values;
        }

        column.Warn(new Notice("blanks-read-as-zero", $"has no value in {Origin.Count(blanks.Length, "row")}, read as 0.").With("count", blanks.Length));
        var filled = values.ToArray();
        Array.ForEach(blanks, row => filled[row] = 0);
        return filled;
    }
}
