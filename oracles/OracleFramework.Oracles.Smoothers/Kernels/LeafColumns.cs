using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Every level's coordinates in single precision, leaf by leaf and then feature by feature, so that a query's leaves fit the cache. Empty slots hold 0.</summary>
internal sealed class LeafColumns
{
    public const int VectorsInColumn = KdTree.LeafSize / 8;
    private readonly int _leafLength;
    private readonly float[] _values;

    public LeafColumns(KernelLevel[] levels)
    {
        _leafLength = levels[0].Set.Points.Columns * KdTree.LeafSize;
        _values = new float[levels.Sum(level => level.Tree.Leaves) * _leafLength];
        foreach (var level in levels)
        {
            for (var point = 0; point < level.SlotOfPoint.Length; point++)
            {
                var (leaf, lane) = Math.DivRem(level.SlotOfPoint[point], KdTree.LeafSize);
                var start = ((level.FirstLeaf + leaf) * _leafLength) + lane;
                var coordinates = level.Set.Points.Row(point);
                for (var j = 0; j < coordinates.Length; j++)
                {
                    _values[start + (j * KdTree.LeafSize)] = (float)coordinates[j];
                }
            }
        }
    }

    /// <summary>One leaf's columns, with leaves numbered through all levels.</summary>
    public ReadOnlySpan<Vector256<float>> this[int leaf] =>
        MemoryMarshal.Cast<float, Vector256<float>>(_values.AsSpan(leaf * _leafLength, _leafLength));

    /// <summary>Writes the squared distance to each of a leaf's slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Distances(int leaf, ReadOnlySpan<float> query, Span<double> distances)
    {
        ref var column = ref MemoryMarshal.GetReference(this[leaf][..(query.Length * VectorsInColumn)]);
        Vector256<float> a = default,
            b = default,
            c = default,
            d = default;
        foreach (var coordinate in query)
        {
            var value = Vector256.Create(coordinate);
            a = AddSquare(a, value - column);
            b = AddSquare(b, value - Unsafe.Add(ref column, 1));
            c = AddSquare(c, value - Unsafe.Add(ref column, 2));
            d = AddSquare(d, value - Unsafe.Add(ref column, 3));
            column = ref Unsafe.Add(ref column, VectorsInColumn);
        }

        var widened = MemoryMarshal.Cast<double, Vector256<double>>(distances);
        (widened[0], widened[1]) = Vector256.Widen(a);
        (widened[2], widened[3]) = Vector256.Widen(b);
        (widened[4], widened[5]) = Vector256.Widen(c);
        (widened[6], widened[7]) = Vector256.Widen(d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AddSquare(Vector256<float> sum, Vector256<float> gap) => Vector256.MultiplyAddEstimate(gap, gap, sum);
}
