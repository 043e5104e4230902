namespace OracleFramework.Data;

/// <summary>Reads a column as an outcome.</summary>
internal static class OutcomeColumn
{
    public static ReadOnlyMemory<double> Read(Column column, string? success)
    {
        if (success is not null)
        {
            return Indicate(column, Levels.Of(column), success);
        }

        var counts = column.CountWords(out var numbers);
        string[] words =
        [
            .. column.Words.Where((word, index) => counts[index] > 0 && !MissingValues.IsPlaceholder(word)).DistinctBy(Spelling.Label).Take(3),
        ];
        if (
            numbers == 0
            && words.Length <= 2
            && words.Any(word => Spelling.YesOrNo(Spelling.Label(word)) is null && !NumberColumn.IsOutOfRange(word))
        )
        {
            throw column.Error($"holds {SafeText.List([.. words.Select(word => word.Trim())])}. Say which value counts as 1 with --success.");
        }

        return NumberColumn.Read(column);
    }

    private static double[] Indicate(Column column, Levels levels, string success)
    {
        if (levels.Keys.Length > 2)
        {
            throw column.Error(
                $"has more than the two values that --success needs: {SafeText.List(levels.Names)}. Name any that mean missing in --missing."
            );
        }

        var level = levels.Find(success);
        if (level < 0 && levels.Keys.Length == 2)
        {
            throw column.Error($"has no value {SafeText.Quote(success)}. Give --success one of: {SafeText.List(levels.Names)}.");
        }

        if (level < 0 && levels.Keys.Length == 1)
        {
            column.Warn($"holds only {SafeText.List(levels.Names)} and never {SafeText.Quote(success)}, so every outcome is 0.");
        }

        return Array.ConvertAll(levels.Codes, code => code < 0 ? double.NaN
            : code == level ? 1
            : 0);
    }
}
