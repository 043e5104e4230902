namespace OracleFramework.Data;

/// <summary>Reads the arms' known probabilities, each of which is one number for all units or else a column.</summary>
internal static class ProbabilityColumns
{
    private static readonly string[] Settings = [nameof(TrialColumns.ArmPropensities), nameof(TrialColumns.Propensity)];

    /// <summary>The columns that must be read for them.</summary>
    public static IEnumerable<string> Names(TrialColumns columns) =>
        columns.ArmPropensities.Values.Append(columns.Propensity).OfType<string>().Where(source => Fixed(source) is null);

    public static ReadOnlyMemory<double> OfTreatment(Table table, TrialColumns columns, string[] arms)
    {
        if (columns.Propensity is not null && (arms.Length > 2 || columns.ArmPropensities.Count > 0))
        {
            var example = SafeText.Quote(string.Join(',', arms.Take(2).Select(arm => $"{arm}=…")));
            throw table.Origin.Error(
                $"one propensity cannot stand for the {arms.Length} arms {SafeText.List(arms)}. Give only a number or a column for each arm, as in {example}.",
                Settings
            );
        }

        return columns.Propensity is null ? default : Read(table, columns.Propensity);
    }

    /// <summary>A column for each arm, the control first; none if they were not given.</summary>
    public static ReadOnlyMemory<double>[] OfEachArm(Table table, TrialColumns columns, Levels levels, int[] armOfLevel)
    {
        if (columns.ArmPropensities.Count == 0)
        {
            return [];
        }

        var arms = Arms.Names(levels, armOfLevel);
        var sources = new string?[arms.Length];
        InputException Refusal(string fault) => table.Origin.Error($"{fault}. Give one for each of the compared arms: {SafeText.List(arms)}.", Settings);
        foreach (var (value, source) in columns.ArmPropensities)
        {
            var arm = levels.Find(value) is >= 0 and var level ? armOfLevel[level] : Arms.None;
            if (arm == Arms.None)
            {
                throw Refusal($"a propensity is given for {SafeText.Quote(value)}, which is not a compared arm");
            }

            sources[arm] = sources[arm] is null ? source : throw Refusal($"the arm {SafeText.Quote(arms[arm])} has two propensities");
        }

        return [.. sources.Select((source, arm) => Read(table, source ?? throw Refusal($"the arm {SafeText.Quote(arms[arm])} has no propensity")))];
    }

    private static ReadOnlyMemory<double> Read(Table table, string source) =>
        Fixed(source) is { } value
            ? Enumerable.Repeat(value, table.Rows).ToArray()
            : ColumnRoles.Checked(
                table.Find(source, ColumnKind.Number),
                number => number is > 0 and < 1,
                "A propensity must lie strictly between 0 and 1, as in 0.5."
            );

    private static double? Fixed(string source)
    {
        if (!StyledNumber.TryParse(source, out var number))
        {
            return null;
        }

        var value = number.Unit == '%' ? number.Value / 100 : number.Value;
        return value is > 0 and < 1
            ? value
            : throw new InputException($"The propensity is {SafeText.Quote(source)}; it must lie strictly between 0 and 1, as in 0.5, or name a column.")
            {
                Settings = [nameof(TrialColumns.Propensity)],
            };
    }
}
