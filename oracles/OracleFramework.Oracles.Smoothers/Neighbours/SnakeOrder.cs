using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Puts nearby rows together in linear time: in strips of the first feature, and up and down the strips by the second.</summary>
internal static class SnakeOrder
{
    private const int RowsInCell = 2;

    /// <summary>The rows in an order in which a run of the given length covers about a square.</summary>
    public static int[] Of(FeatureMatrix rows, int run)
    {
        var strips = rows.Columns == 1 ? 1 : 1 + (int)Math.Sqrt(rows.Rows / run);
        var cellsInStrip = 1 + (rows.Rows / strips / RowsInCell);
        var cells = Bins(rows, 0, strips);
        var heights = Bins(rows, Math.Min(1, rows.Columns - 1), cellsInStrip);
        var starts = new int[(strips * cellsInStrip) + 1];
        for (var row = 0; row < cells.Length; row++)
        {
            var (strip, height) = (cells[row], heights[row]);
            var descends = strip & 1;
            cells[row] = (strip * cellsInStrip) + height + (descends * (cellsInStrip - 1 - (2 * height)));
            starts[cells[row] + 1]++;
        }

        for (var cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        var order = new int[cells.Length];
        for (var row = 0; row < cells.Length; row++)
        {
            order[starts[cells[row]]++] = row;
        }

        return order;
    }

    /// <summary>Each row's bin, among equal bins of the feature's range.</summary>
    private static int[] Bins(FeatureMatrix rows, int feature, int count)
    {
        var values = rows.Values.Span;
        var (least, most, width) = (double.MaxValue, double.MinValue, rows.Columns);
        for (var at = feature; at < values.Length; at += width)
        {
            (least, most) = (double.MinNative(least, values[at]), double.MaxNative(most, values[at]));
        }

        var binsPerUnit = count / (most - least);
        var bins = new int[rows.Rows];
        for (var row = 0; row < bins.Length && double.IsFinite(binsPerUnit); row++)
        {
            bins[row] = Math.Min(count - 1, double.ConvertToIntegerNative<int>((values[(row * width) + feature] - least) * binsPerUnit));
        }

        return bins;
    }
}
