using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Vector arithmetic in a fixed order. TensorPrimitives orders its sums by memory alignment and vector width, which would let the last digits vary between runs.</summary>
internal static class Vectorised
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref var x = ref MemoryMarshal.GetReference(a);
        ref var y = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector256<double> even = default,
            odd = default;
        var i = 0;
        for (; i + 8 <= a.Length; i += 8)
        {
            even = Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref x, (nuint)i), Vector256.LoadUnsafe(ref y, (nuint)i), even);
            odd = Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref x, (nuint)i + 4), Vector256.LoadUnsafe(ref y, (nuint)i + 4), odd);
        }

        var sum = Vector256.Sum(even + odd);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (sums, j) = (Vector256<double>.Zero, 0);
        for (; j + 4 <= a.Length; j += 4)
        {
            var gap = Vector256.Create(a[j..]) - Vector256.Create(b[j..]);
            sums += gap * gap;
        }

        var sum = Vector256.Sum(sums);
        for (; j < a.Length; j++)
        {
            sum += (a[j] - b[j]) * (a[j] - b[j]);
        }

        return sum;
    }

    /// <summary>sum += scale · values, over the length of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double scale, ReadOnlySpan<double> values)
    {
        ref var x = ref MemoryMarshal.GetReference(values);
        ref var y = ref MemoryMarshal.GetReference(sum[..values.Length]);
        var (scales, i) = (Vector256.Create(scale), 0);
        for (; i + 4 <= values.Length; i += 4)
        {
            Vector256
                .MultiplyAddEstimate(Vector256.LoadUnsafe(ref x, (nuint)i), scales, Vector256.LoadUnsafe(ref y, (nuint)i))
                .StoreUnsafe(ref y, (nuint)i);
        }

        for (; i < values.Length; i++)
        {
            sum[i] = double.MultiplyAddEstimate(values[i], scale, sum[i]);
        }
    }
}
