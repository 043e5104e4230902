namespace OracleFramework.Data;

/// <summary>Refuses a column in two roles of a trial that cannot be the same.</summary>
internal static class SharedRoles
{
    public static void Refuse(Table table, TrialColumns columns)
    {
        var outcomes = MeasureColumns.OutcomeNames(columns);
        Array.ForEach(outcomes, outcome => ColumnRoles.RefuseAmongCovariates(table, columns.Covariates, outcome, "outcome"));
        ColumnRoles.RefuseAmongCovariates(table, columns.Covariates, columns.Treatment, "treatment");
        foreach (var (index, outcome) in outcomes.Index())
        {
            if (ColumnRoles.AreSame(table, outcome, columns.Treatment))
            {
                throw table.Origin.Error(
                    $"column {SafeText.Quote(outcome)} is named as both the treatment and the outcome. Name two different columns.",
                    nameof(TrialColumns.Treatment),
                    nameof(TrialColumns.Outcome)
                );
            }

            if (outcomes[..index].Any(earlier => ColumnRoles.AreSame(table, earlier, outcome)))
            {
                throw table.Origin.Error($"column {SafeText.Quote(outcome)} is named twice among the outcomes. Name it once.", nameof(TrialColumns.Outcome));
            }
        }

        const string Earlier = "Name a column that was known before assignment.";
        (string? Column, string Setting, string Subject, string Advice)[] roles =
        [
            (columns.Block, nameof(columns.Block), "the blocks cannot be", "Name the column within which the arms were drawn."),
            (columns.By, nameof(columns.By), "the subgroups cannot be by", Earlier),
            (columns.Weights, nameof(columns.Weights), "the weights cannot be", Earlier),
            (columns.Per, nameof(columns.Per), "the denominator cannot be", "Name another column."),
        ];
        foreach (var (column, setting, subject, advice) in roles)
        {
            if (column is not null && outcomes.Append(columns.Treatment).Any(other => ColumnRoles.AreSame(table, column, other)))
            {
                throw table.Origin.Error($"{subject} the outcome or the treatment, which {SafeText.Quote(column)} is. {advice}", setting);
            }
        }
    }
}
