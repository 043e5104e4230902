using System.Runtime.CompilerServices;

namespace OracleFramework.Oracles.Learning;

/// <summary>
/// The inverse of a small positive definite matrix, by sweeping each pivot in turn. Math.NET's factorisations use the thread pool
/// whatever the run's thread count.
/// </summary>
internal sealed record SmallInverse(double[][] Rows, double LogDeterminant)
{
    /// <summary>Inverts the matrix plus a diagonal, in the matrix's own storage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SmallInverse Of(double[][] matrix, double[] diagonal)
    {
        var logDeterminant = 0.0;
        for (var k = 0; k < matrix.Length; k++)
        {
            // The exact pivot is at least the diagonal's part; round-off must not take it lower.
            var own = matrix[k];
            var pivot = Math.Max(own[k], 0) + diagonal[k];
            logDeterminant += Math.Log(pivot);
            own[k] = 1;
            for (var column = 0; column < own.Length; column++)
            {
                own[column] /= pivot;
            }

            foreach (var other in matrix)
            {
                if (other != own)
                {
                    var factor = other[k];
                    other[k] = 0;
                    for (var column = 0; column < own.Length; column++)
                    {
                        other[column] -= factor * own[column];
                    }
                }
            }
        }

        return new SmallInverse(matrix, logDeterminant);
    }

    public double[] Times(double[] vector) => Array.ConvertAll(Rows, row => TermTable.Dot(row, vector));
}
