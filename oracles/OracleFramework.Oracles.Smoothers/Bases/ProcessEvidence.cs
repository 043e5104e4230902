using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// The negative log marginal likelihood of a low-rank Gaussian process, with the noise level profiled out:
/// (m/2) ln S + ½ ln|B| − (r/2) ln λ, where B = λI + FFᵀ and S is the penalised residual sum of squares.
/// </summary>
internal sealed class ProcessEvidence : IDisposable
{
    private readonly Matrix _points;
    private readonly LowRankKernel _kernel;
    private readonly Matrix _whitening;
    private readonly Cholesky _system;
    private readonly WorkingResponse _response;
    private readonly double[] _coefficients;
    private readonly double[] _residuals;
    private readonly double _penalty;
    private readonly double _sharpness;

    /// <summary>Fits the response at the points, which it takes over.</summary>
    public ProcessEvidence(Matrix points, WorkingResponse response, double penalty, int mostRank, long seed)
    {
        (_points, _response, _penalty) = (points, response, penalty);
        _kernel = new LowRankKernel(points, mostRank, Tolerance(penalty, points.Columns), seed);
        _whitening = _kernel.Whitening();
        var factor = response.Weigh(_kernel.Factor);
        using var gram = factor.Gram();
        _system = new Cholesky(gram, [.. Enumerable.Repeat(penalty, factor.Rows)]);

        // The final fit has a free intercept; here the response is centred in its place.
        var ones = response.RootWeights ?? [.. Enumerable.Repeat(1.0, points.Columns)];
        _residuals = [.. response.Values];
        Vectorised.AddScaled(_residuals, -Vectorised.Dot(ones, _residuals) / Vectorised.Dot(ones, ones), ones);
        _coefficients = _system.Solve(factor.Times(_residuals));
        Vectorised.AddScaled(_residuals, -1, factor.Combine(_coefficients));
        var squares = Math.Max(1e-12, Vectorised.Dot(_residuals, _residuals) + (penalty * Vectorised.Dot(_coefficients, _coefficients)));
        _sharpness = points.Columns / squares;
        Value = 0.5 * ((points.Columns * Math.Log(squares)) + _system.LogDeterminant - (factor.Rows * Math.Log(penalty)));
    }

    public double Value { get; }

    public double[] Fitted => [.. _response.Values.Zip(_residuals, (value, residual) => value - residual)];

    /// <summary>The kernel variance that may be left out at each row: in all, about the noise variance of one.</summary>
    public static double Tolerance(double penalty, int rows) => Math.Min(0.05, penalty / rows);

    /// <summary>The slope in the logarithm of each feature's scale, and last in that of the penalty λ.</summary>
    public double[] Gradient()
    {
        var rank = _coefficients.Length;
        using var inverseFactor = _system.InverseFactor.Transpose();
        using var inverse = inverseFactor.Gram();
        using var unwhitening = _whitening.Transpose();
        using var projection = unwhitening.Times(inverse);

        // The slope in each entry of the kernel between centres and points.
        using var slopes = projection.Times(_kernel.Factor);
        var kernelWeights = unwhitening.Times(_coefficients);
        for (var centre = 0; centre < rank; centre++)
        {
            Vectorised.AddScaled(slopes.Row(centre), -_sharpness * kernelWeights[centre], _residuals);
        }

        _response.Weigh(slopes);

        // The centres are points too, so the slopes in their own kernel matrix go in the same table.
        var gradient = new double[_points.Rows + 1];
        for (var a = 0; a < rank; a++)
        {
            Vectorised.AddScaled(inverse.Row(a), _sharpness * _coefficients[a], _coefficients);
            inverse[a, a] -= 1 / _penalty;
            gradient[^1] += 0.5 * _penalty * inverse[a, a];
        }

        using var half = unwhitening.Times(inverse);
        using var among = half.Times(_whitening);
        for (var a = 0; a < rank; a++)
        {
            for (var b = 0; b < rank; b++)
            {
                slopes[a, _kernel.Pivots[b]] += 0.5 * _penalty * among[a, b];
            }

            AddScaleSlopes(slopes.Vectors(a), a, gradient);
        }

        return gradient;
    }

    public void Dispose()
    {
        _points.Dispose();
        _kernel.Dispose();
        _whitening.Dispose();
        _system.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddScaleSlopes(Span<Vector256<double>> slopes, int centre, double[] gradient)
    {
        var kernel = _kernel.Kernel.Vectors(centre)[..slopes.Length];
        for (var i = 0; i < slopes.Length; i++)
        {
            slopes[i] *= kernel[i];
        }

        for (var j = 0; j < _points.Rows; j++)
        {
            var coordinates = _points.Vectors(j)[..slopes.Length];
            Vector256<double> origin = Vector256.Create(_kernel.Centres[centre][j]),
                even = default,
                odd = default;
            for (var i = 0; i + 1 < slopes.Length; i += 2)
            {
                Vector256<double> first = coordinates[i] - origin,
                    second = coordinates[i + 1] - origin;
                even = Vector256.MultiplyAddEstimate(first * first, slopes[i], even);
                odd = Vector256.MultiplyAddEstimate(second * second, slopes[i + 1], odd);
            }

            gradient[j] -= Vector256.Sum(even + odd);
        }
    }
}
