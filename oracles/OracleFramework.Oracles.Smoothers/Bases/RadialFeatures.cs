using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>The features that a Gaussian process uses, each held within its training range, drawn in if it has a long tail, and divided by its own bandwidth.</summary>
internal sealed record RadialFeatures(int[] Features, double[] Scales, FeatureExtent[] Extents)
{
    public static RadialFeatures FromState(ModelState state) =>
        new(state.Integers("features"), state.Numbers("scales"), [.. state.Numbers("extents").Chunk(4).Select(FeatureExtent.FromNumbers)]);

    /// <summary>Writes exp(−|p − centre|²/2) for each point p, a column of <paramref name="points"/>, into a row of <paramref name="kernel"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Kernel(Matrix points, ReadOnlySpan<double> centre, Matrix kernel, int row)
    {
        var values = kernel.Vectors(row);
        for (var j = 0; j < points.Rows; j++)
        {
            var coordinates = points.Vectors(j)[..values.Length];
            var origin = Vector256.Create(centre[j]);
            for (var i = 0; i < values.Length; i++)
            {
                var gap = coordinates[i] - origin;
                values[i] = Vector256.MultiplyAddEstimate(gap, gap, values[i]);
            }
        }

        // Stopping at e^−100 keeps later products clear of subnormal numbers, which are very slow.
        foreach (ref var value in values)
        {
            value = Vector256.Exp(Vector256.MinNative(value, Vector256.Create(200.0)) * -0.5);
        }

        kernel.ClearPadding(row);
    }

    /// <summary>The rows as scaled points: a column for each row.</summary>
    public Matrix Points(FeatureMatrix rows)
    {
        var points = new Matrix(Features.Length, rows.Rows);
        var values = rows.Values.Span;
        for (var j = 0; j < Features.Length; j++)
        {
            var (feature, scale, extent) = (Features[j], Scales[j], Extents[Features[j]]);
            var coordinates = points.Row(j);
            for (var row = 0; row < coordinates.Length; row++)
            {
                var value = extent.Clamp(values[(row * rows.Columns) + feature]);
                coordinates[row] = scale * (extent.HasLongTail ? extent.Compress(value) : value);
            }
        }

        return points;
    }

    /// <summary>The kernel between each centre and each row, after a first row of ones.</summary>
    public Matrix Kernels(FeatureMatrix rows, double[][] centres)
    {
        using var points = Points(rows);
        var kernel = new Matrix(centres.Length + 1, rows.Rows);
        kernel.Row(0).Fill(1);
        for (var centre = 0; centre < centres.Length; centre++)
        {
            Kernel(points, centres[centre], kernel, centre + 1);
        }

        return kernel;
    }

    public ModelState ToState() =>
        new ModelState("radial-features")
            .SetIntegers("features", Features)
            .Set("scales", Scales)
            .Set("extents", Extents.SelectMany(extent => extent.ToNumbers()).ToArray());
}
