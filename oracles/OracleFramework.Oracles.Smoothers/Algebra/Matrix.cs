using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// A dense row-major matrix in pooled memory, zero-padded to whole tiles so that the products have no edge cases.
/// It exists because Math.NET's managed products are many times slower, and its fast ones need native code.
/// </summary>
internal sealed class Matrix : IDisposable
{
    private const int RowTile = 4;
    private const int ColumnTile = 8;

    // Columns worked on at a time, so that a tile's rows stay in the first-level cache.
    private const int Panel = 256;

    private double[] _values;

    public Matrix(int rows, int columns)
    {
        (Rows, Columns, Stride) = (rows, columns, RoundUp(Math.Max(columns, 1), ColumnTile));
        _values = ArrayPool<double>.Shared.Rent(RoundUp(Math.Max(rows, 1), ColumnTile) * Stride);
        Clear();
    }

    /// <summary>The rows in use. It may be lowered, if the rows dropped are zero.</summary>
    public int Rows { get; set; }

    public int Columns { get; }

    private int Stride { get; }

    public ref double this[int row, int column] => ref _values[(row * Stride) + column];

    public Span<double> Row(int row) => _values.AsSpan(row * Stride, Columns);

    /// <summary>A row with its padding, as whole vectors. The padding must be left zero.</summary>
    public Span<Vector256<double>> Vectors(int row) => MemoryMarshal.Cast<double, Vector256<double>>(_values.AsSpan(row * Stride, Stride));

    public void ClearPadding(int row) => _values.AsSpan((row * Stride) + Columns, Stride - Columns).Clear();

    public void Clear() => _values.AsSpan(0, RoundUp(Math.Max(Rows, 1), ColumnTile) * Stride).Clear();

    /// <summary>This times the other.</summary>
    /// <param name="right">The other matrix.</param>
    /// <param name="lowerTriangular">This matrix is zero above its diagonal, which halves the work.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Times(Matrix right, bool lowerTriangular = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Rows, Columns);
        var product = new Matrix(Rows, right.Columns);
        nint stride = Stride,
            rightStride = right.Stride;
        for (var column = 0; column < right.Stride; column += ColumnTile)
        {
            for (var row = 0; row < Rows; row += RowTile)
            {
                ref var a = ref this[row, 0];
                ref var b = ref right[0, column];
                Vector256<double> p0 = default,
                    p1 = default,
                    q0 = default,
                    q1 = default,
                    r0 = default,
                    r1 = default,
                    s0 = default,
                    s1 = default;
                for (var k = lowerTriangular ? Math.Min(Columns, row + RowTile) : Columns; k > 0; k--)
                {
                    Vector256<double> b0 = Vector256.LoadUnsafe(ref b),
                        b1 = Vector256.LoadUnsafe(ref b, 4);
                    Add(Vector256.Create(a), b0, b1, ref p0, ref p1);
                    Add(Vector256.Create(Unsafe.Add(ref a, stride)), b0, b1, ref q0, ref q1);
                    Add(Vector256.Create(Unsafe.Add(ref a, 2 * stride)), b0, b1, ref r0, ref r1);
                    Add(Vector256.Create(Unsafe.Add(ref a, 3 * stride)), b0, b1, ref s0, ref s1);
                    a = ref Unsafe.Add(ref a, 1);
                    b = ref Unsafe.Add(ref b, k > 1 ? rightStride : 0);
                }

                Store(p0, p1, ref product[row, column]);
                Store(q0, q1, ref product[row + 1, column]);
                Store(r0, r1, ref product[row + 2, column]);
                Store(s0, s1, ref product[row + 3, column]);
            }
        }

        return product;
    }

    /// <summary>This times its own transpose: the products of every pair of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Gram()
    {
        var gram = new Matrix(Rows, Rows);
        var stride = (nuint)Stride;
        for (var start = 0; start < Stride; start += Panel)
        {
            var length = (nuint)Math.Min(Panel, Stride - start);
            for (var row = 0; row < Rows; row += RowTile)
            {
                for (var other = 0; other < row + RowTile; other += 2)
                {
                    ref var a = ref this[row, start];
                    ref var b = ref this[other, start];
                    Vector256<double> p0 = default,
                        p1 = default,
                        q0 = default,
                        q1 = default,
                        r0 = default,
                        r1 = default,
                        s0 = default,
                        s1 = default;
                    for (nuint k = 0; k < length; k += 4)
                    {
                        Vector256<double> b0 = Vector256.LoadUnsafe(ref b, k),
                            b1 = Vector256.LoadUnsafe(ref b, k + stride);
                        Add(Vector256.LoadUnsafe(ref a, k), b0, b1, ref p0, ref p1);
                        Add(Vector256.LoadUnsafe(ref a, k + stride), b0, b1, ref q0, ref q1);
                        Add(Vector256.LoadUnsafe(ref a, k + (2 * stride)), b0, b1, ref r0, ref r1);
                        Add(Vector256.LoadUnsafe(ref a, k + (3 * stride)), b0, b1, ref s0, ref s1);
                    }

                    AddSums(p0, p1, ref gram[row, other]);
                    AddSums(q0, q1, ref gram[row + 1, other]);
                    AddSums(r0, r1, ref gram[row + 2, other]);
                    AddSums(s0, s1, ref gram[row + 3, other]);
                }
            }
        }

        for (var row = 0; row < Rows; row++)
        {
            for (var other = 0; other < row; other++)
            {
                gram[other, row] = gram[row, other];
            }
        }

        return gram;
    }

    public Matrix Transpose()
    {
        var transpose = new Matrix(Columns, Rows);
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
            {
                transpose[column, row] = this[row, column];
            }
        }

        return transpose;
    }

    /// <summary>This times a vector.</summary>
    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[Rows];
        for (var row = 0; row < Rows; row++)
        {
            product[row] = Vectorised.Dot(Row(row), vector);
        }

        return product;
    }

    /// <summary>The sum of the rows, each times its weight.</summary>
    public double[] Combine(ReadOnlySpan<double> weights)
    {
        var sum = new double[Columns];
        for (var row = 0; row < Rows; row++)
        {
            Vectorised.AddScaled(sum, weights[row], Row(row));
        }

        return sum;
    }

    public void Dispose()
    {
        if (_values.Length > 0)
        {
            ArrayPool<double>.Shared.Return(_values);
            _values = [];
        }
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Vector256<double> a, Vector256<double> b0, Vector256<double> b1, ref Vector256<double> sum0, ref Vector256<double> sum1)
    {
        sum0 = Vector256.MultiplyAddEstimate(a, b0, sum0);
        sum1 = Vector256.MultiplyAddEstimate(a, b1, sum1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<double> first, Vector256<double> second, ref double destination)
    {
        first.StoreUnsafe(ref destination);
        second.StoreUnsafe(ref destination, 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSums(Vector256<double> first, Vector256<double> second, ref double destination)
    {
        destination += Vector256.Sum(first);
        Unsafe.Add(ref destination, 1) += Vector256.Sum(second);
    }
}
