using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace OracleFramework.Simulation;

/// <summary>Outcome distributions other than the Gaussian, each with exactly the given mean and sd.</summary>
internal static class Noise
{
    // δ = shape/√(1 + shape²), for a shape of 10.
    private static readonly double Skew = 10 / Math.Sqrt(101);

    public delegate void Draw(ReadOnlySpan<double> mean, ReadOnlySpan<double> sd, RandomSource random, Span<double> outcomes);

    public static double SkewNormalMean => Skew * Math.Sqrt(2 / Math.PI);

    public static double SkewNormalSd => Math.Sqrt(1 - (SkewNormalMean * SkewNormalMean));

    /// <summary>δ|Z1| + √(1 − δ²)·Z2 is skew-normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SkewNormal(ReadOnlySpan<double> mean, ReadOnlySpan<double> sd, RandomSource random, Span<double> outcomes)
    {
        const int Block = 256;
        double folded = Skew / SkewNormalSd, plain = Math.Sqrt(1 - (Skew * Skew)) / SkewNormalSd, centre = SkewNormalMean / SkewNormalSd;
        Span<double> normals = stackalloc double[2 * Block];
        for (var start = 0; start < outcomes.Length; start += Block)
        {
            var block = outcomes.Slice(start, Math.Min(Block, outcomes.Length - start));
            random.FillNormal(normals[..(2 * block.Length)]);
            for (var i = 0; i < block.Length; i++)
            {
                block[i] = (folded * Math.Abs(normals[2 * i])) + (plain * normals[(2 * i) + 1]) - centre;
            }
        }

        TensorPrimitives.MultiplyAdd(outcomes, sd, mean, outcomes);
    }

    public static void LogNormal(ReadOnlySpan<double> mean, ReadOnlySpan<double> sd, RandomSource random, Span<double> outcomes)
    {
        double centre = Math.Exp(0.5), spread = Math.Sqrt(Math.E * (Math.E - 1));
        for (var i = 0; i < outcomes.Length; i++)
        {
            outcomes[i] = mean[i] + (sd[i] * (Math.Exp(random.NextNormal()) - centre) / spread);
        }
    }

    public static void Bernoulli(ReadOnlySpan<double> mean, ReadOnlySpan<double> sd, RandomSource random, Span<double> outcomes)
    {
        for (var i = 0; i < outcomes.Length; i++)
        {
            outcomes[i] = random.NextDouble() < mean[i] ? 1 : 0;
        }
    }
}
