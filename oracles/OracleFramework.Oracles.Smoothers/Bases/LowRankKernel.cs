using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// A kernel matrix as FᵀF, by randomly pivoted Cholesky: each step takes a row with probability proportional to what is still unexplained there.
/// It stops when little is left, so a smooth function costs a dozen centres and no m × m matrix is ever formed.
/// </summary>
internal sealed class LowRankKernel : IDisposable
{
    // Below this a pivot is round-off.
    private const double LeastPivot = 1e-9;

    public LowRankKernel(Matrix points, int mostRank, double tolerance, long seed)
    {
        (Kernel, Factor) = (new Matrix(mostRank, points.Columns), new Matrix(mostRank, points.Columns));
        var unexplained = new double[points.Columns];
        Array.Fill(unexplained, 1);
        var random = new RandomSource(seed, "pivots");
        var centres = new List<double[]>();
        for (double total = unexplained.Length; Pivots.Count < mostRank && (Pivots.Count == 0 || total > tolerance * unexplained.Length);)
        {
            var (pivot, rank) = (0, Pivots.Count);
            for (var remaining = random.NextDouble() * total; pivot < unexplained.Length - 1 && (remaining -= unexplained[pivot]) >= 0;)
            {
                pivot++;
            }

            if (unexplained[pivot] == 0)
            {
                break;
            }

            centres.Add([.. Enumerable.Range(0, points.Rows).Select(j => points[j, pivot])]);
            RadialFeatures.Kernel(points, centres[rank], Kernel, rank);
            Orthogonalise(rank, pivot, 1 / Math.Sqrt(unexplained[pivot]));
            total = Explain(unexplained, Factor.Row(rank));
            Pivots.Add(pivot);
        }

        (Kernel.Rows, Factor.Rows, Centres) = (Pivots.Count, Pivots.Count, [.. centres]);
    }

    public List<int> Pivots { get; } = [];

    public double[][] Centres { get; }

    /// <summary>The kernel between each centre and each point.</summary>
    public Matrix Kernel { get; }

    public Matrix Factor { get; }

    /// <summary>L⁻¹, where the centres' own kernel matrix is LLᵀ. It turns <see cref="Kernel"/> into <see cref="Factor"/>.</summary>
    public Matrix Whitening()
    {
        using var lower = new Matrix(Pivots.Count, Pivots.Count);
        for (var row = 0; row < lower.Rows; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                lower[row, column] = Factor[column, Pivots[row]];
            }
        }

        return Cholesky.InvertLower(lower);
    }

    public void Dispose()
    {
        Kernel.Dispose();
        Factor.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Explain(double[] unexplained, ReadOnlySpan<double> factor)
    {
        var total = 0.0;
        for (var i = 0; i < unexplained.Length; i++)
        {
            var left = unexplained[i] - (factor[i] * factor[i]);
            total += unexplained[i] = left > LeastPivot ? left : 0;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Orthogonalise(int rank, int pivot, double scale)
    {
        var own = Factor.Vectors(rank);
        Kernel.Vectors(rank).CopyTo(own);
        var earlier = 0;
        for (; earlier + 4 <= rank; earlier += 4)
        {
            Span<Vector256<double>> a = Factor.Vectors(earlier)[..own.Length],
                b = Factor.Vectors(earlier + 1)[..own.Length],
                c = Factor.Vectors(earlier + 2)[..own.Length],
                d = Factor.Vectors(earlier + 3)[..own.Length];
            Vector256<double> wa = Vector256.Create(-Factor[earlier, pivot]),
                wb = Vector256.Create(-Factor[earlier + 1, pivot]),
                wc = Vector256.Create(-Factor[earlier + 2, pivot]),
                wd = Vector256.Create(-Factor[earlier + 3, pivot]);
            for (var i = 0; i < own.Length; i++)
            {
                own[i] = Vector256.MultiplyAddEstimate(
                    wd,
                    d[i],
                    Vector256.MultiplyAddEstimate(wc, c[i], Vector256.MultiplyAddEstimate(wb, b[i], Vector256.MultiplyAddEstimate(wa, a[i], own[i])))
                );
            }
        }

        for (; earlier < rank; earlier++)
        {
            Vectorised.AddScaled(Factor.Row(rank), -Factor[earlier, pivot], Factor.Row(earlier));
        }

        foreach (ref var value in own)
        {
            value *= scale;
        }
    }
}
