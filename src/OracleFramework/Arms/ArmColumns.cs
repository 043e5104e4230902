using System.Numerics.Tensors;

namespace OracleFramework;

/// <summary>A number for each arm and row, such as a probability or a mean. A slice shares its memory.</summary>
internal sealed class ArmColumns
{
    private readonly double[][] _columns;
    private readonly int _start;

    public ArmColumns(double[][] columns)
        : this(columns, 0, columns[0].Length) { }

    private ArmColumns(double[][] columns, int start, int rows) => (_columns, _start, Rows) = (columns, start, rows);

    public int Arms => _columns.Length;

    public int Rows { get; }

    public Span<double> this[int arm] => _columns[arm].AsSpan(_start, Rows);

    public ref double this[int arm, int row] => ref _columns[arm][_start + row];

    public static ArmColumns Zeros(int arms, int rows) => Of(arms, _ => new double[rows]);

    public static ArmColumns Of(int arms, Func<int, double[]> columnOf) => new([.. Enumerable.Range(0, arms).Select(columnOf)]);

    /// <summary>The probabilities of two arms, from each row's chance of treatment.</summary>
    public static ArmColumns FromPropensities(double[] treated) => new([Array.ConvertAll(treated, chance => 1 - chance), treated]);

    /// <summary>Gives every row the same value for each arm.</summary>
    public void Fill(ReadOnlySpan<double> values)
    {
        for (var arm = 0; arm < Arms; arm++)
        {
            this[arm].Fill(values[arm]);
        }
    }

    public void GetRow(int row, Span<double> values)
    {
        for (var arm = 0; arm < Arms; arm++)
        {
            values[arm] = this[arm, row];
        }
    }

    public void SetRow(int row, ReadOnlySpan<double> values)
    {
        for (var arm = 0; arm < Arms; arm++)
        {
            this[arm, row] = values[arm];
        }
    }

    /// <summary>Each arm's sum over the rows.</summary>
    public double[] Sums() => [.. Enumerable.Range(0, Arms).Select(arm => TensorPrimitives.Sum<double>(this[arm]))];

    /// <summary>Each row's sum over the arms.</summary>
    public double[] RowSums()
    {
        var sums = new double[Rows];
        for (var arm = 0; arm < Arms; arm++)
        {
            TensorPrimitives.Add(sums, this[arm], sums);
        }

        return sums;
    }

    /// <summary>A copy with each row multiplied by its own factor.</summary>
    public ArmColumns Times(double[] factors) =>
        Of(Arms, arm =>
        {
            var scaled = new double[Rows];
            TensorPrimitives.Multiply(this[arm], factors, scaled);
            return scaled;
        });

    /// <summary>A copy with each row scaled to a sum of 1.</summary>
    public ArmColumns AsShares() => Times(Array.ConvertAll(RowSums(), sum => 1 / sum));

    public void CopyTo(ArmColumns destination)
    {
        for (var arm = 0; arm < Arms; arm++)
        {
            this[arm].CopyTo(destination[arm]);
        }
    }

    public double[][] ToArrays() => [.. Enumerable.Range(0, Arms).Select(arm => this[arm].ToArray())];

    public ArmColumns Slice(int start, int rows) => new(_columns, _start + start, rows);

    public ArmColumns Take(ReadOnlySpan<int> rows)
    {
        var taken = new double[Arms][];
        for (var arm = 0; arm < Arms; arm++)
        {
            taken[arm] = this[arm].Gather(rows);
        }

        return new ArmColumns(taken);
    }

    public void Scatter(ReadOnlySpan<int> rows, ArmColumns destination)
    {
        for (var arm = 0; arm < Arms; arm++)
        {
            this[arm].Scatter(rows, destination[arm]);
        }
    }

    public bool AreSameIn(int row, int otherRow) => Array.TrueForAll(_columns, column => column[_start + row] == column[_start + otherRow]);

    public bool AreSameInEveryRow() => Enumerable.Range(0, Arms).All(arm => Rows == 0 || !this[arm].ContainsAnyExcept(this[arm, 0]));
}
