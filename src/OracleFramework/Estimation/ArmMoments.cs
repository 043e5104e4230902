using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Estimation;

/// <summary>The moments of each arm's outcomes, without branching on the arm, which is a coin toss that no processor can predict.</summary>
internal readonly record struct ArmMoments(Moments Treated, Moments Control)
{
    public Moments this[bool treated] => treated ? Treated : Control;

    public static ArmMoments Of(ReadOnlySpan<bool> treated, ReadOnlySpan<double> outcomes)
    {
        var treatedCount = MemoryMarshal.AsBytes(treated).Count((byte)1);
        var controlCount = treated.Length - treatedCount;
        var treatedOrigin = treatedCount > 0 ? outcomes[treated.IndexOf(true)] : 0;
        var controlOrigin = controlCount > 0 ? outcomes[treated.IndexOf(false)] : 0;
        var (treatedSum, controlSum) = SumOffsets(treated, outcomes, treatedOrigin, controlOrigin, square: false);
        double treatedMean = treatedOrigin + (treatedSum / Math.Max(1, treatedCount)), controlMean = controlOrigin + (controlSum / Math.Max(1, controlCount));
        var (treatedSquares, controlSquares) = SumOffsets(treated, outcomes, treatedMean, controlMean, square: true);
        return new ArmMoments(
            new Moments(treatedCount, treatedMean, treatedSquares / Math.Max(1, treatedCount - 1)),
            new Moments(controlCount, controlMean, controlSquares / Math.Max(1, controlCount - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Treated, double Control) SumOffsets(ReadOnlySpan<bool> treated, ReadOnlySpan<double> outcomes, double treatedCentre, double controlCentre, bool square)
    {
        var flags = MemoryMarshal.Cast<bool, int>(treated);
        var blocks = MemoryMarshal.Cast<double, Vector256<double>>(outcomes);
        Vector256<double> treatedCentres = Vector256.Create(treatedCentre), controlCentres = Vector256.Create(controlCentre), treatedSums = default, controlSums = default;
        var lanes = Vector256.Create(1L, 1L << 8, 1L << 16, 1L << 24);
        for (var block = 0; block < blocks.Length; block++)
        {
            var isTreated = Vector256.Equals(Vector256.Create((long)flags[block]) & lanes, lanes).AsDouble();
            var offsets = blocks[block] - Vector256.ConditionalSelect(isTreated, treatedCentres, controlCentres);
            offsets = square ? offsets * offsets : offsets;
            treatedSums += offsets & isTreated;
            controlSums += Vector256.AndNot(offsets, isTreated);
        }

        double treatedSum = treatedSums[0] + treatedSums[1] + treatedSums[2] + treatedSums[3], controlSum = controlSums[0] + controlSums[1] + controlSums[2] + controlSums[3];
        for (var row = 4 * blocks.Length; row < outcomes.Length; row++)
        {
            var offset = outcomes[row] - (treated[row] ? treatedCentre : controlCentre);
            (treated[row] ? ref treatedSum : ref controlSum) += square ? offset * offset : offset;
        }

        return (treatedSum, controlSum);
    }
}
