using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Points in single precision, feature by feature, padded for loops that take two features and a whole vector of points at a time.</summary>
internal sealed class PointColumns
{
    private readonly float[] _values;

    public PointColumns(FeatureMatrix points)
    {
        (Count, Width) = (points.Rows, points.Columns);
        PaddedCount = (Count + QueryBatch.Lanes - 1) / QueryBatch.Lanes * QueryBatch.Lanes;
        PaddedWidth = Width + (Width % 2);
        _values = new float[PaddedCount * PaddedWidth];

        // Spare points are infinitely far, and the spare feature is 0.
        _values.AsSpan(Count..PaddedCount).Fill(float.PositiveInfinity);
        var largest = 0f;
        var values = points.Values.Span;
        for (var j = 0; j < Width; j++)
        {
            var column = _values.AsSpan(j * PaddedCount, Count);
            for (var point = 0; point < column.Length; point++)
            {
                column[point] = (float)values[(point * Width) + j];
                largest = float.MaxNative(largest, MathF.Abs(column[point]));
            }
        }

        LargestCoordinate = largest;
    }

    public int Count { get; }

    public int PaddedCount { get; }

    public int Width { get; }

    public int PaddedWidth { get; }

    public float LargestCoordinate { get; }

    public ReadOnlySpan<float> this[int feature] => _values.AsSpan(feature * PaddedCount, PaddedCount);
}
