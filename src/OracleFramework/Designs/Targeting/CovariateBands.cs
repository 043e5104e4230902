using OracleFramework.Wording;

namespace OracleFramework.Designs;

/// <summary>Cuts a covariate into a few ranges or categories, with a last band for missing values. Shards store it, so it is a format.</summary>
/// <param name="Name">The covariate.</param>
/// <param name="Edges">The upper end of each range but the last.</param>
/// <param name="Levels">The categories with a band of their own. The rest share one.</param>
/// <param name="Labels">Each band in words.</param>
internal sealed record CovariateBands(string Name, double[] Edges, string[] Levels, string[] Labels)
{
    private const int MostLevels = 8;

    // Enough to place the edges to a per cent.
    private const int MostRows = 20_000;

    // The top twentieth stands apart, since that is where a skewed covariate's noise is.
    private static readonly double[] Quantiles = [0.2, 0.4, 0.6, 0.8, 0.95];

    public static CovariateBands Of(CovariateColumn column)
    {
        var stride = 1 + (column.Count / MostRows);
        var rows = Spans.RowsWhere(column.Count, row => row % stride == 0 && !column.IsMissing(row));
        return column.IsText ? OfCategories(column, rows) : OfNumbers(column.Name, [.. column.Numbers.Span.Gather(rows).Order()]);
    }

    public int[] BandsOf(CovariateColumn column)
    {
        var missing = Labels.Length - 1;
        if (column.IsText)
        {
            int[] bandOfLevel = [.. column.Levels.Select(level => Array.IndexOf(Levels, level) is >= 0 and var band ? band : Levels.Length)];
            return Array.ConvertAll(column.Codes.ToArray(), code => code < 0 ? missing : bandOfLevel[code]);
        }

        int BandOf(double value) => Array.BinarySearch(Edges, value) is var place and >= 0 ? place : ~Array.BinarySearch(Edges, value);
        return Array.ConvertAll(column.Numbers.ToArray(), value => double.IsNaN(value) ? missing : BandOf(value));
    }

    private static CovariateBands OfCategories(CovariateColumn column, int[] rows)
    {
        var counts = column.Codes.Span.Gather(rows).CountBy(code => code).OrderByDescending(level => level.Value);
        int[] common = [.. counts.Take(MostLevels).Select(level => level.Key).OrderBy(code => column.Levels[code], StringComparer.Ordinal)];
        string[] labels = [.. common.Select(code => column.Labels[code]), "(others)", "(missing)"];
        return new CovariateBands(column.Name, [], Array.ConvertAll(common, code => column.Levels[code]), labels);
    }

    private static CovariateBands OfNumbers(string name, double[] sorted)
    {
        double[] values = [.. sorted.Distinct()];
        var ends = values.Length <= MostLevels ? values : Quantiles.Select(quantile => sorted[(int)(quantile * sorted.Length)]);
        double[] edges = [.. ends.Distinct().Where(edge => edge < values[^1])];
        string Label(int band)
        {
            var inside = Array.FindAll(values, value => (band == 0 || value > edges[band - 1]) && (band == edges.Length || value <= edges[band]));
            return inside switch
            {
                [] => "any",
                [var only] => Show(only),
                _ when band == edges.Length && band > 0 => $"above {Show(edges[^1])}",
                _ => $"{Show(inside[0])} to {Show(inside[^1])}",
            };
        }

        return new CovariateBands(name, edges, [], [.. Enumerable.Range(0, edges.Length + 1).Select(Label), "(missing)"]);
    }

    private static string Show(double value) => Findings.Plain(double.IsInteger(value) && Math.Abs(value) < int.MaxValue ? Numbers.Count(value) : Numbers.Significant(value));
}
