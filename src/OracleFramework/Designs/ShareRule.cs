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
        ReadOnlySpan<double> means = [moments.Control.Mean, moments.Treated.Mean];
        ReadOnlySpan<double> precisions = [Precision(moments.Control), Precision(moments.Treated)];
        double treatedSpread = 0, spread = 0;
        for (var row = 0; row < outcomes.Length; row++)
        {
            int arm = Unsafe.BitCast<bool, byte>(treated[row]);
            var excess = ((outcomes[row] - means[arm]) * (outcomes[row] - means[arm]) * precisions[arm]) - 1;
            spread += excess * excess;
            treatedSpread += arm * excess * excess;
        }

        static double Precision(Moments arm) => arm.Variance > 0 ? arm.Count / ((arm.Count - 1) * arm.Variance) : 0;
        static (int, double, double) Noise(Moments arm, double spread) => (arm.Count, arm.Variance, arm.Variance * Math.Sqrt(Math.Max(0, spread) / arm.Count / (arm.Count - 1)));
        return ShrinkageRule.WithoutCovariates(Noise(moments.Treated, treatedSpread), Noise(moments.Control, spread - treatedSpread), floor);
    }
}
