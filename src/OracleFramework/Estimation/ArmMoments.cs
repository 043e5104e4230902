using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Estimation;

/// <summary>The moments of each arm's outcomes, in one vectorised pass.</summary>
internal readonly record struct ArmMoments(Moments Treated, Moments Control)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ArmMoments Of(ReadOnlySpan<bool> treated, ReadOnlySpan<double> outcomes)
    {
        // Offsets from one of the arm's own outcomes are small, so their squares do not cancel.
        var treatedCount = MemoryMarshal.AsBytes(treated).Count((byte)1);
        var treatedOrigin = treatedCount > 0 ? outcomes[treated.IndexOf(true)] : 0;
        var controlOrigin = treatedCount < treated.Length ? outcomes[treated.IndexOf(false)] : 0;
        var mask = new ArmMask(treated);
        var blocks = MemoryMarshal.Cast<double, Vector256<double>>(outcomes);
        Vector256<double> treatedOrigins = Vector256.Create(treatedOrigin),
            controlOrigins = Vector256.Create(controlOrigin);
        Vector256<double> treatedSums = default,
            controlSums = default,
            treatedSquares = default,
            controlSquares = default;
        for (var block = 0; block < blocks.Length; block++)
        {
            Vector256<double> isTreated = mask[block],
                first = (blocks[block] - treatedOrigins) & isTreated,
                second = Vector256.AndNot(blocks[block] - controlOrigins, isTreated);
            (treatedSums, treatedSquares) = (treatedSums + first, treatedSquares + (first * first));
            (controlSums, controlSquares) = (controlSums + second, controlSquares + (second * second));
        }

        Span<double> sums = [Vector256.Sum(controlSums), Vector256.Sum(treatedSums)],
            squares = [Vector256.Sum(controlSquares), Vector256.Sum(treatedSquares)];
        for (var row = 4 * blocks.Length; row < outcomes.Length; row++)
        {
            var (arm, offset) = treated[row] ? (1, outcomes[row] - treatedOrigin) : (0, outcomes[row] - controlOrigin);
            (sums[arm], squares[arm]) = (sums[arm] + offset, squares[arm] + (offset * offset));
        }

        return new ArmMoments(
            From(treatedCount, treatedOrigin, sums[1], squares[1]),
            From(treated.Length - treatedCount, controlOrigin, sums[0], squares[0])
        );
    }

    public Moments Arm(bool treated) => treated ? Treated : Control;

    private static Moments From(int count, double origin, double sum, double squares) =>
        count == 0 ? default : new Moments(count, origin + (sum / count), Math.Max(0, squares - (sum / count * sum)) / Math.Max(1, count - 1));
}
