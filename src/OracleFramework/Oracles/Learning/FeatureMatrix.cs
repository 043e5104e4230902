namespace OracleFramework.Oracles.Learning;

/// <summary>
/// Encoded covariates, row by row, all finite. Numbers are standardised, a missing number is 0 with a 0/1 flag
/// beside it, and each category level is a 0/1 column.
/// </summary>
public sealed class FeatureMatrix
{
    /// <summary>Wraps row-major values without copying them.</summary>
    public FeatureMatrix(ReadOnlyMemory<double> values, int columns)
    {
        if (columns < 1 || values.Length % columns != 0)
        {
            throw new ArgumentException($"{values.Length} values do not fill rows of {columns} columns.", nameof(values));
        }

        (Values, Columns, Rows) = (values, columns, values.Length / columns);
    }

    /// <summary>The values, row by row.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of features.</summary>
    public int Columns { get; }

    /// <summary>One row's features.</summary>
    public ReadOnlySpan<double> Row(int row) => Values.Span.Slice(row * Columns, Columns);

    /// <summary>A copy of one feature's values.</summary>
    public double[] Column(int column)
    {
        var values = Values.Span;
        var copy = new double[Rows];
        for (var row = 0; row < copy.Length; row++)
        {
            copy[row] = values[(row * Columns) + column];
        }

        return copy;
    }

    /// <summary>A view of consecutive rows.</summary>
    public FeatureMatrix Slice(int start, int count) => new(Values.Slice(start * Columns, count * Columns), Columns);

    /// <summary>A copy of the given rows.</summary>
    public FeatureMatrix Take(ReadOnlySpan<int> rows)
    {
        var values = Values.Span;
        var taken = new double[rows.Length * Columns];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j < Columns; j++)
            {
                taken[(i * Columns) + j] = values[(rows[i] * Columns) + j];
            }
        }

        return new FeatureMatrix(taken, Columns);
    }

    /// <summary>A copy of the given features.</summary>
    public FeatureMatrix TakeColumns(ReadOnlySpan<int> columns)
    {
        var taken = new double[Rows * columns.Length];
        for (var row = 0; row < Rows; row++)
        {
            var values = Row(row);
            for (var i = 0; i < columns.Length; i++)
            {
                taken[(row * columns.Length) + i] = values[columns[i]];
            }
        }

        return new FeatureMatrix(taken, columns.Length);
    }
}
