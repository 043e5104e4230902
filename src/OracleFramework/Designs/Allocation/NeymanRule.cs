namespace OracleFramework.Designs;

/// <summary>The allocation with the least variance: pa ∝ σa · √(the comparisons that arm a is in). With two arms, e = σ1/(σ1 + σ0).</summary>
internal sealed class NeymanRule : IAllocationRule
{
    /// <summary>Far enough from 0 that a score can divide by it, and too near to change a variance.</summary>
    public const double NominalFloor = 1e-9;

    public static NeymanRule Instance { get; } = new();

    /// <summary>The rule for sds that are known, and so need no real floor.</summary>
    public static IAllocationRule ForKnownSds { get; } = new FlooredRule(Instance, NominalFloor);

    /// <summary>Every arm is compared with the control.</summary>
    public static int Comparisons(int arm, int arms) => arm == Arm.Control ? arms - 1 : 1;

    /// <summary>The share of each arm but the control, if all are equally noisy: 1/(k + √k) for k such arms.</summary>
    public static double TreatedShareIfEqual(int arms) => 1 / (arms - 1 + Math.Sqrt(arms - 1));

    /// <summary>What an arm's sd counts for in the sum of the comparisons' variances.</summary>
    public static double WeightOf(int arm, int arms) => Math.Sqrt(Comparisons(arm, arms));

    /// <summary>The sds, each times its arm's weight.</summary>
    public static ArmColumns Weighted(ArmColumns sds) =>
        sds.Arms == Arm.Two ? sds : ArmColumns.Of(sds.Arms, arm => Array.ConvertAll(sds[arm].ToArray(), sd => sd * WeightOf(arm, sds.Arms)));

    public void Allocate(ReadOnlySpan<double> sds, Span<double> probabilities)
    {
        var noneVaries = !sds.ContainsAnyExcept(0);
        for (var arm = 0; arm < sds.Length; arm++)
        {
            probabilities[arm] = (noneVaries ? 1 : sds[arm]) * WeightOf(arm, sds.Length);
        }

        probabilities.ScaleToSumOfOne();
    }
}
