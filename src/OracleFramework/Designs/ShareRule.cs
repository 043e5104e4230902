using System.Buffers;
using System.Runtime.CompilerServices;
using OracleFramework.Estimation;

namespace OracleFramework.Designs;

/// <summary>The share to treat when there are no covariates (Algorithm 1).</summary>
internal static class ShareRule
{
    public static double Share(ReadOnlySpan<bool> treated, ReadOnlySpan<double> outcomes, bool shrink, double floor)
    {
        var moments = ArmMoments.Of(treated, outcomes);
        if (Math.Min(moments.Treated.Count, moments.Control.Count) < 2)
        {
            return 0.5;
        }

        var rule = shrink ? Shrink(treated, outcomes, moments, floor) : new Shrinkage(floor);
        return rule.Probability(moments.Treated.Sd, moments.Control.Sd);
    }

    /// <summary>round(e·γ), with at least two units in each arm, and with a floor that rounding does not break.</summary>
    public static int TreatedCount(double share, int size, double floor = 0)
    {
        var least = Math.Clamp((int)Math.Ceiling((floor * size) - 1e-9), 2, size / 2);
        return Math.Clamp((int)Math.Round(share * size), least, size - least);
    }

    private static Shrinkage Shrink(ReadOnlySpan<bool> treated, ReadOnlySpan<double> outcomes, ArmMoments moments, double floor)
    {
        // The treated rows fill the front and the controls the back, without a branch on the arm.
        var buffer = ArrayPool<double>.Shared.Rent(2 * outcomes.Length);
        var sorted = buffer.AsSpan(0, outcomes.Length);
        var squares = buffer.AsSpan(outcomes.Length, outcomes.Length);
        for (int row = 0, front = 0, back = sorted.Length - 1; row < outcomes.Length; row++)
        {
            int isTreated = Unsafe.BitCast<bool, byte>(treated[row]);
            sorted[front] = sorted[back] = outcomes[row];
            (front, back) = (front + isTreated, back - 1 + isTreated);
        }

        var count = moments.Treated.Count;
        var rule = ShrinkageRule.WithoutCovariates(
            Noise(sorted[..count], moments.Treated, squares),
            Noise(sorted[count..], moments.Control, squares),
            floor
        );
        ArrayPool<double>.Shared.Return(buffer);
        return rule;
    }

    private static ArmNoise Noise(ReadOnlySpan<double> outcomes, Moments moments, Span<double> squares)
    {
        var correction = moments.Count / (moments.Count - 1.0);
        for (var i = 0; i < outcomes.Length; i++)
        {
            squares[i] = correction * (outcomes[i] - moments.Mean) * (outcomes[i] - moments.Mean);
        }

        return ArmNoise.Of(outcomes, squares[..outcomes.Length], []);
    }
}
