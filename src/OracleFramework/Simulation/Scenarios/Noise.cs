using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
        double folded = Skew / SkewNormalSd,
            plain = Math.Sqrt(1 - (Skew * Skew)) / SkewNormalSd,
            centre = SkewNormalMean / SkewNormalSd;
        var buffer = ArrayPool<double>.Shared.Rent(outcomes.Length);
        var second = buffer.AsSpan(0, outcomes.Length);
        random.FillNormal(outcomes);
        random.FillNormal(second);
        var blocks = MemoryMarshal.Cast<double, Vector256<double>>(outcomes);
        ReadOnlySpan<Vector256<double>> means = MemoryMarshal.Cast<double, Vector256<double>>(mean),
            sds = MemoryMarshal.Cast<double, Vector256<double>>(sd),
            seconds = MemoryMarshal.Cast<double, Vector256<double>>(second);
        for (var i = 0; i < blocks.Length; i++)
        {
            blocks[i] = means[i] + (sds[i] * ((folded * Vector256.Abs(blocks[i])) + (plain * seconds[i]) - Vector256.Create(centre)));
        }

        for (var i = 4 * blocks.Length; i < outcomes.Length; i++)
        {
            outcomes[i] = mean[i] + (sd[i] * ((folded * Math.Abs(outcomes[i])) + (plain * second[i]) - centre));
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    public static void LogNormal(ReadOnlySpan<double> mean, ReadOnlySpan<double> sd, RandomSource random, Span<double> outcomes)
    {
        double centre = Math.Exp(0.5),
            spread = Math.Sqrt(Math.E * (Math.E - 1));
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
