using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Dot products of rows that hold a multiple of four vectors. Both methods add in the same order, and so give the same digits.</summary>
internal static class RowProducts
{
    private const int Step = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float One(ReadOnlySpan<Vector256<float>> left, ReadOnlySpan<Vector256<float>> right)
    {
        ref var x = ref MemoryMarshal.GetReference(left);
        ref var y = ref MemoryMarshal.GetReference(right[..left.Length]);
        Vector256<float> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        for (nint i = 0; i < left.Length; i += Step)
        {
            s0 = Vector256.MultiplyAddEstimate(Unsafe.Add(ref x, i), Unsafe.Add(ref y, i), s0);
            s1 = Vector256.MultiplyAddEstimate(Unsafe.Add(ref x, i + 1), Unsafe.Add(ref y, i + 1), s1);
            s2 = Vector256.MultiplyAddEstimate(Unsafe.Add(ref x, i + 2), Unsafe.Add(ref y, i + 2), s2);
            s3 = Vector256.MultiplyAddEstimate(Unsafe.Add(ref x, i + 3), Unsafe.Add(ref y, i + 3), s3);
        }

        return Vector256.Sum(s0 + s1 + (s2 + s3));
    }

    /// <summary>Adds to three totals the products of one row with three that lie a stride apart. Sharing its loads makes this the faster way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddThree(ReadOnlySpan<Vector256<float>> left, ReadOnlySpan<Vector256<float>> rights, int stride, Span<double> totals)
    {
        ref var x = ref MemoryMarshal.GetReference(left);
        ref var a = ref MemoryMarshal.GetReference(rights[..left.Length]);
        ref var b = ref MemoryMarshal.GetReference(rights.Slice(stride, left.Length));
        ref var c = ref MemoryMarshal.GetReference(rights.Slice(2 * stride, left.Length));
        var zero = Vector256<float>.Zero;
        var (a0, a1, a2, a3) = (zero, zero, zero, zero);
        var (b0, b1, b2, b3) = (zero, zero, zero, zero);
        var (c0, c1, c2, c3) = (zero, zero, zero, zero);
        for (var remaining = left.Length; remaining > 0; remaining -= Step)
        {
            var v = x;
            (a0, b0, c0) = (AddProduct(a0, v, ref a, 0), AddProduct(b0, v, ref b, 0), AddProduct(c0, v, ref c, 0));
            v = Unsafe.Add(ref x, 1);
            (a1, b1, c1) = (AddProduct(a1, v, ref a, 1), AddProduct(b1, v, ref b, 1), AddProduct(c1, v, ref c, 1));
            v = Unsafe.Add(ref x, 2);
            (a2, b2, c2) = (AddProduct(a2, v, ref a, 2), AddProduct(b2, v, ref b, 2), AddProduct(c2, v, ref c, 2));
            v = Unsafe.Add(ref x, 3);
            (a3, b3, c3) = (AddProduct(a3, v, ref a, 3), AddProduct(b3, v, ref b, 3), AddProduct(c3, v, ref c, 3));
            x = ref Unsafe.Add(ref x, Step);
            a = ref Unsafe.Add(ref a, Step);
            b = ref Unsafe.Add(ref b, Step);
            c = ref Unsafe.Add(ref c, Step);
        }

        totals[0] += Vector256.Sum(a0 + a1 + (a2 + a3));
        totals[1] += Vector256.Sum(b0 + b1 + (b2 + b3));
        totals[2] += Vector256.Sum(c0 + c1 + (c2 + c3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AddProduct(Vector256<float> sum, Vector256<float> value, ref Vector256<float> row, int offset) =>
        Vector256.MultiplyAddEstimate(value, Unsafe.Add(ref row, offset), sum);
}
