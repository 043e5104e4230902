namespace OracleFramework.Data;

/// <summary>Reads a column as a covariate, and decides its kind where the caller has not.</summary>
internal static class CovariateKinds
{
    public static CovariateColumn Read(Column column)
    {
        var inferred = column.Kind == ColumnKind.Inferred;
        if (column.Kind == ColumnKind.Number || (inferred && !HoldsCategories(column)))
        {
            return CovariateColumn.Numeric(
                column.Name,
                NumberColumn.Read(column, inferred ? ", or name the column in --categorical if it holds categories" : "")
            );
        }

        var levels = Levels.Of(column);
        var (count, rows) = (levels.Keys.Length, levels.Codes.Length - levels.Codes.AsSpan().Count(-1));
        if (inferred && ((rows >= 10 && count == rows) || (rows >= 50 && count > 0.9 * rows)))
        {
            throw column.Error(
                $"looks like an id: it has {count} different values in {rows} rows, such as {SafeText.Quote(levels.Names[0])}. "
                    + "Leave it out of the covariates, or name it in --categorical if it does hold categories."
            );
        }

        if (inferred && count > 20 && levels.Keys.All(key => key.Length > 0 && char.IsAsciiDigit(key[0])))
        {
            column.Warn(
                $"was read as {count} unordered categories, such as {SafeText.Quote(levels.Names[0])}. If these are amounts or dates, write them as plain numbers."
            );
        }

        return count <= Limits.Levels
            ? CovariateColumn.Text(column.Name, levels.Codes, levels.Keys, levels.Names)
            : throw Limits.TooManyLevels(column);
    }

    /// <summary>Words make categories only when they outnumber the numbers, in rows and in distinct values; a stray word among numbers is an error.</summary>
    private static bool HoldsCategories(Column column)
    {
        if (column.Words.Count == 0)
        {
            return false;
        }

        var counts = column.CountWords(out var parsedNumbers);
        var (numberRows, numberValues, wordRows, wordValues, otherWords, onlyF) = (0, 0, 0, 0, 0, true);
        for (var word = 0; word < counts.Length && wordValues <= Limits.Levels; word++)
        {
            var text = column.Words[word];
            if (counts[word] == 0 || MissingValues.IsPlaceholder(text))
            {
                continue;
            }

            if (StyledNumber.TryParse(text, out _) || NumberColumn.IsOutOfRange(text))
            {
                (numberRows, numberValues) = (numberRows + counts[word], numberValues + 1);
                continue;
            }

            var key = Spelling.Label(text);
            (wordRows, wordValues, onlyF) = (wordRows + counts[word], wordValues + 1, onlyF && key == "f");
            otherWords += Spelling.YesOrNo(key) is null ? 1 : 0;
        }

        // F with no T beside it is more often female than false.
        return parsedNumbers == 0 && (otherWords > 0 || onlyF) && wordRows > numberRows && wordValues > numberValues;
    }
}
