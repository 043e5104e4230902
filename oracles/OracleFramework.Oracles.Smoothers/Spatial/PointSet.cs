using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Training rows merged into points, each with its number of rows. Merging keeps searches fast when many rows coincide.</summary>
internal sealed record PointSet(FeatureMatrix Points, double[] Counts, int[] PointOfRow)
{
    /// <summary>Merges equal rows; or, given a cell side, the rows in each cell of that grid, into their centroid.</summary>
    public static PointSet Merge(FeatureMatrix features, double cellSide = 0)
    {
        var width = features.Columns;
        var keys = features.Values.Span;
        if (cellSide > 0)
        {
            var cells = new double[keys.Length];
            for (var i = 0; i < cells.Length; i++)
            {
                // The odd offset keeps the column's mean, a common value, off a cell's edge.
                cells[i] = Math.Floor((keys[i] / cellSide) + 0.4142);
            }

            keys = cells;
        }

        var (pointOfRow, firstRows) = Group(keys, width);
        var counts = new double[firstRows.Length];
        Array.ForEach(pointOfRow, point => counts[point]++);
        if (firstRows.Length == features.Rows || cellSide == 0)
        {
            return new PointSet(firstRows.Length == features.Rows ? features : features.Take(firstRows), counts, pointOfRow);
        }

        var centroids = new double[counts.Length * width];
        for (var row = 0; row < pointOfRow.Length; row++)
        {
            var values = features.Row(row);
            for (var j = 0; j < width; j++)
            {
                centroids[(pointOfRow[row] * width) + j] += values[j] / counts[pointOfRow[row]];
            }
        }

        return new PointSet(new FeatureMatrix(centroids, width), counts, pointOfRow);
    }

    /// <summary>The sum of the targets at each point.</summary>
    public double[] Sums(ReadOnlySpan<double> targets)
    {
        var sums = new double[Counts.Length];
        for (var row = 0; row < targets.Length; row++)
        {
            sums[PointOfRow[row]] += targets[row];
        }

        return sums;
    }

    private static (int[] GroupOfRow, int[] FirstRows) Group(ReadOnlySpan<double> keys, int width)
    {
        var groupOfRow = new int[keys.Length / width];
        var slots = new int[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * groupOfRow.Length))];
        var firstRows = new List<int>();
        for (var row = 0; row < groupOfRow.Length; row++)
        {
            var key = keys.Slice(row * width, width);
            ulong hash = 0;
            foreach (var value in key)
            {
                hash = (hash ^ BitConverter.DoubleToUInt64Bits(value + 0.0)) * 0x9E3779B97F4A7C15;
                hash = (hash ^ (hash >> 32)) * 0xBF58476D1CE4E5B9;
            }

            var slot = (int)(hash >> 33) & (slots.Length - 1);
            while (slots[slot] > 0 && !key.SequenceEqual(keys.Slice((slots[slot] - 1) * width, width)))
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            if (slots[slot] == 0)
            {
                (slots[slot], groupOfRow[row]) = (row + 1, firstRows.Count);
                firstRows.Add(row);
            }

            groupOfRow[row] = groupOfRow[slots[slot] - 1];
        }

        return (groupOfRow, [.. firstRows]);
    }
}
