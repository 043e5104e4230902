using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// Gaussian-kernel regression on weighted points: a local constant (Nadaraya–Watson), plus local slopes in the given features.
/// Weights are relative to the nearest point's, so a query far from all data still gets an answer from the nearest rows.
/// </summary>
internal sealed class KernelRegressor : IRegressor, ISavable
{
    public const string Kind = "kernel";
    private readonly PointSet _set;
    private readonly double[] _sums;

    public KernelRegressor(PointSet set, double[] sums, double bandwidth, int[] slopeFeatures)
    {
        (_set, _sums, Bandwidth, SlopeFeatures) = (set, sums, bandwidth, slopeFeatures);
        Tree = new KdTree(set.Points);
        float[] BySlot(Func<int, double> value) =>
            [.. Enumerable.Range(0, Tree.Leaves * KdTree.LeafSize).Select(slot => slot < sums.Length ? (float)value(Tree.Order[slot]) : 0)];
        (Counts, Means) = (BySlot(point => set.Counts[point]), BySlot(point => sums[point] / set.Counts[point]));
        Coordinates = Array.ConvertAll(slopeFeatures, feature => BySlot(point => set.Points.Row(point)[feature]));
        Ranges = [.. slopeFeatures.Select(set.Points.Column).Select(column => (column.Min(), column.Max()))];
    }

    public KdTree Tree { get; }

    public double Bandwidth { get; }

    public int[] SlopeFeatures { get; }

    public float[] Counts { get; }

    public float[] Means { get; }

    public float[][] Coordinates { get; }

    public (double Least, double Most)[] Ranges { get; }

    public static KernelRegressor FromState(ModelState state) =>
        new(
            new PointSet(new FeatureMatrix(state.Numbers("points"), state.Integers("width")[0]), state.Numbers("counts"), []),
            state.Numbers("sums"),
            state.Number("bandwidth"),
            state.Integers("slopeFeatures")
        );

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        using var window = new KernelWindow(this);
        foreach (var row in Tree.ByLocation(features))
        {
            predictions[row] = window.Predict(features.Row(row));
        }
    }

    /// <summary>Predicts the first training rows, each without itself.</summary>
    public double[] LeaveOneOut(LearningTask rows)
    {
        var slotOfPoint = new int[_sums.Length];
        for (var slot = 0; slot < slotOfPoint.Length; slot++)
        {
            slotOfPoint[Tree.Order[slot]] = slot;
        }

        var heldOut = new double[rows.Rows];
        rows.Context.ForBlocks(rows.Rows, Math.Clamp(rows.Rows / 32, 512, 32_768), (start, count) =>
        {
            using var window = new KernelWindow(this);
            foreach (var row in Tree.ByLocation(rows.Features.Slice(start, count)).Select(offset => start + offset))
            {
                var point = _set.PointOfRow[row];
                var others = _set.Counts[point] - 1;
                var own = new KernelWindow.OwnPoint(
                    slotOfPoint[point],
                    (float)others,
                    others > 0 ? (float)((_sums[point] - rows.Targets.Span[row]) / others) : 0
                );
                heldOut[row] = window.Predict(rows.Features.Row(row), own);
            }
        });
        return heldOut;
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("bandwidth", Bandwidth)
            .SetIntegers("slopeFeatures", SlopeFeatures)
            .SetIntegers("width", _set.Points.Columns)
            .Set("points", _set.Points.Values.ToArray())
            .Set("counts", _set.Counts)
            .Set("sums", _sums);
}
