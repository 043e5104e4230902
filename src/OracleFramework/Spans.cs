namespace OracleFramework;

/// <summary>Row selection, shared by everything that splits data.</summary>
internal static class Spans
{
    public static T[] Gather<T>(this ReadOnlySpan<T> values, ReadOnlySpan<int> rows)
    {
        var taken = new T[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            taken[i] = values[rows[i]];
        }

        return taken;
    }

    public static void Scatter<T>(this ReadOnlySpan<T> values, ReadOnlySpan<int> rows, Span<T> destination)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            destination[rows[i]] = values[i];
        }
    }

    public static int[] RowsWhere(int count, Func<int, bool> keep)
    {
        var rows = new List<int>();
        for (var row = 0; row < count; row++)
        {
            if (keep(row))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }
}
