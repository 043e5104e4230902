using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Where a feature lay in training: its range, its median, and the distance between its outer deciles.</summary>
internal sealed record FeatureExtent(double Least, double Most, double Middle, double Spread)
{
    /// <summary>A range of many spreads means a long tail, over which one bandwidth cannot serve.</summary>
    public bool HasLongTail => Most - Least > 4 * Spread;

    private double TailFactor => HasLongTail ? 4 : 1;

    /// <summary>The extent of sorted values.</summary>
    public static FeatureExtent Of(double[] sorted) =>
        new(
            sorted[0],
            sorted[^1],
            sorted[sorted.Length / 2],
            sorted[sorted.Length * 9 / 10] - sorted[sorted.Length / 10] is var spread and > 0.01 ? spread : sorted[^1] - sorted[0] + 0.01
        );

    public static FeatureExtent FromNumbers(double[] numbers) => new(numbers[0], numbers[1], numbers[2], numbers[3]);

    public double[] ToNumbers() => [Least, Most, Middle, Spread];

    public double Clamp(double value) => Math.Clamp(value, Least, Most);

    /// <summary>Linear near the median and logarithmic in the tails, the sooner the longer they are.</summary>
    public double Compress(double value) => Math.Asinh((value - Middle) / Spread * TailFactor);

    /// <summary>The same for four values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Compress(Vector256<double> values)
    {
        var x = (values - Vector256.Create(Middle)) * (TailFactor / Spread);
        return Vector256.CopySign(Vector256.Log(Vector256.Abs(x) + Vector256.Sqrt((x * x) + Vector256<double>.One)), x);
    }
}
