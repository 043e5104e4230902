namespace OracleFramework.Data;

/// <summary>Checks a file whose rows are all the candidates of a frame, so that a fault is named by its line.</summary>
internal static class FrameRows
{
    public static ReadOnlyMemory<double> Chances(Column column, bool[] enrolled)
    {
        var chances = ColumnRoles.Checked(column, chance => chance is > 0 and <= 1, "A probability of enrolment must be above 0 and at most 1.");
        for (var row = 0; row < enrolled.Length; row++)
        {
            if (!enrolled[row] && chances.Span[row] == 1)
            {
                throw column.Error(row, "is 1, but the row has no arm. A candidate who declined keeps the arm, and lacks only the outcome.");
            }
        }

        return chances;
    }

    public static void RefuseStrayOutcomes(Column column, ReadOnlySpan<double> outcomes, bool[] enrolled)
    {
        for (var row = 0; row < enrolled.Length; row++)
        {
            if (!enrolled[row] && !double.IsNaN(outcomes[row]))
            {
                throw column.Error(row, "has a value, but the row has no arm and so was not enrolled. Give its arm, or no outcome.");
            }
        }
    }

    /// <summary>Without the rows of one arm, the rest would no longer be the frame.</summary>
    public static void RefuseOtherArms(Column treatment, TrialColumns columns)
    {
        if (columns.Enrolment is not null)
        {
            throw treatment.Error(
                "has more arms than the two named, and with probabilities of enrolment no candidate can be left out. Name the control alone.",
                nameof(TrialColumns.Treated),
                nameof(TrialColumns.Enrolment)
            );
        }
    }
}
