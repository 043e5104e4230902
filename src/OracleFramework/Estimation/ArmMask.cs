using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Estimation;

/// <summary>Arms as vector masks, four units at a time. An arm is a coin toss, so a branch on it would be mispredicted.</summary>
internal readonly ref struct ArmMask(ReadOnlySpan<bool> treated)
{
    private readonly ReadOnlySpan<int> _blocks = MemoryMarshal.Cast<bool, int>(treated);

    public Vector256<double> this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var lanes = Vector256.Create(1L, 1L << 8, 1L << 16, 1L << 24);
            return Vector256.Equals(Vector256.Create(_blocks[block]).AsInt64() & lanes, lanes).AsDouble();
        }
    }

    /// <summary>Writes each unit's value under its own arm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Select(ReadOnlySpan<bool> treated, ReadOnlySpan<double> ifTreated, ReadOnlySpan<double> ifControl, Span<double> own)
    {
        var mask = new ArmMask(treated);
        var blocks = MemoryMarshal.Cast<double, Vector256<double>>(own);
        ReadOnlySpan<Vector256<double>> first = MemoryMarshal.Cast<double, Vector256<double>>(ifTreated),
            second = MemoryMarshal.Cast<double, Vector256<double>>(ifControl);
        for (var block = 0; block < blocks.Length; block++)
        {
            blocks[block] = Vector256.ConditionalSelect(mask[block], first[block], second[block]);
        }

        for (var row = 4 * blocks.Length; row < own.Length; row++)
        {
            own[row] = treated[row] ? ifTreated[row] : ifControl[row];
        }
    }
}
