using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>The bounding box of the rows in each slot of a level, stored leaf by leaf and then feature by feature.</summary>
internal sealed class GroupBoxes
{
    private const int LeafSize = KdTree.LeafSize;
    private readonly int _width;
    private readonly float[] _least;
    private readonly float[] _most;

    /// <summary>Bounds the rows, given each one's slot. Empty slots are infinitely far.</summary>
    public GroupBoxes(FeatureMatrix rows, int[] slotOfRow, int leaves)
    {
        _width = rows.Columns;
        (_least, _most) = (new float[leaves * LeafSize * _width], new float[leaves * LeafSize * _width]);
        _least.AsSpan().Fill(float.PositiveInfinity);
        _most.AsSpan().Fill(float.NegativeInfinity);
        for (var row = 0; row < rows.Rows; row++)
        {
            var (leaf, lane) = Math.DivRem(slotOfRow[row], LeafSize);
            var values = rows.Row(row);
            for (int j = 0, at = (leaf * _width * LeafSize) + lane; j < _width; j++, at += LeafSize)
            {
                (_least[at], _most[at]) = (Math.Min(_least[at], (float)values[j]), Math.Max(_most[at], (float)values[j]));
            }
        }
    }

    /// <summary>Writes the squared distance to each of a leaf's boxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Distances(int leaf, ReadOnlySpan<float> query, Span<double> distances)
    {
        var least = MemoryMarshal.Cast<float, Vector256<float>>(_least.AsSpan(leaf * LeafSize * _width, LeafSize * _width));
        var most = MemoryMarshal.Cast<float, Vector256<float>>(_most.AsSpan(leaf * LeafSize * _width, LeafSize * _width));
        Vector256<float> a = default,
            b = default,
            c = default,
            d = default;
        for (int j = 0, at = 0; j < query.Length; j++, at += LeafColumns.VectorsInColumn)
        {
            var value = Vector256.Create(query[j]);
            a = AddSquaredGap(a, value, least[at], most[at]);
            b = AddSquaredGap(b, value, least[at + 1], most[at + 1]);
            c = AddSquaredGap(c, value, least[at + 2], most[at + 2]);
            d = AddSquaredGap(d, value, least[at + 3], most[at + 3]);
        }

        var widened = MemoryMarshal.Cast<double, Vector256<double>>(distances);
        (widened[0], widened[1]) = Vector256.Widen(a);
        (widened[2], widened[3]) = Vector256.Widen(b);
        (widened[4], widened[5]) = Vector256.Widen(c);
        (widened[6], widened[7]) = Vector256.Widen(d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AddSquaredGap(Vector256<float> sum, Vector256<float> value, Vector256<float> least, Vector256<float> most)
    {
        var gap = value - Vector256.MinNative(Vector256.MaxNative(value, least), most);
        return Vector256.MultiplyAddEstimate(gap, gap, sum);
    }
}
