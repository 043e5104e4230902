using System.Numerics.Tensors;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>The factor L of a Gram matrix plus a positive diagonal, held as L⁻¹, from which solutions, leverages and the inverse's diagonal are all products.</summary>
internal sealed class Cholesky : IDisposable
{
    public Cholesky(Matrix gram, ReadOnlySpan<double> penalties)
    {
        using var lower = new Matrix(gram.Rows, gram.Rows);
        for (var row = 0; row < gram.Rows; row++)
        {
            var own = lower.Row(row);
            for (var column = 0; column < row; column++)
            {
                own[column] = (gram[row, column] - Vectorised.Dot(own[..column], lower.Row(column))) / lower[column, column];
            }

            // The exact pivot is at least the penalty; round-off must not take it lower.
            var pivot = gram[row, row] - Vectorised.Dot(own[..row], own);
            own[row] = Math.Sqrt(Math.Max(pivot, 1e-13 * gram[row, row]) + penalties[row]);
            LogDeterminant += 2 * Math.Log(own[row]);
        }

        InverseFactor = InvertLower(lower);
    }

    public Matrix InverseFactor { get; }

    public double LogDeterminant { get; }

    public static Matrix InvertLower(Matrix lower)
    {
        var inverse = new Matrix(lower.Rows, lower.Rows);
        for (var row = 0; row < lower.Rows; row++)
        {
            var own = inverse.Row(row)[..(row + 1)];
            own[row] = 1;
            for (var earlier = 0; earlier < row; earlier++)
            {
                Vectorised.AddScaled(own, -lower[row, earlier], inverse.Row(earlier)[..(earlier + 1)]);
            }

            TensorPrimitives.Divide(own, lower[row, row], own);
        }

        return inverse;
    }

    /// <summary>The sum of squares down each column. Of L⁻¹ it is the inverse's diagonal; of L⁻¹ times a basis, the leverages.</summary>
    public static double[] ColumnSquares(Matrix matrix)
    {
        var sums = new double[matrix.Columns];
        for (var row = 0; row < matrix.Rows; row++)
        {
            TensorPrimitives.MultiplyAdd(matrix.Row(row), matrix.Row(row), sums, sums);
        }

        return sums;
    }

    public double[] Solve(ReadOnlySpan<double> right) => InverseFactor.Combine(InverseFactor.Times(right));

    public void Dispose() => InverseFactor.Dispose();
}
