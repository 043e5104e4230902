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

    /// <summary>Loading rebuilds the groups, so how <see cref="KdTree"/> splits points is part of this kind's meaning.</summary>
    public const string GroupedKind = "grouped-kernel";

    private readonly PointSet _set;
    private readonly double[] _sums;

    public KernelRegressor(KernelIndex index, double[] sums, double bandwidth, int[] slopeFeatures)
    {
        (Index, _set, _sums, Bandwidth, SlopeFeatures) = (index, index.Points.Set, sums, bandwidth, slopeFeatures);
        Counts = index.CountsBySlot();
        Means = index.MeansBySlot(sums);
        Ranges = [.. slopeFeatures.Select(_set.Points.Column).Select(column => (column.Min(), column.Max()))];
    }

    public KernelIndex Index { get; }

    public double Bandwidth { get; }

    public int[] SlopeFeatures { get; }

    public float[] Counts { get; }

    public float[] Means { get; }

    public (double Least, double Most)[] Ranges { get; }

    private KdTree Tree => Index.Points.Tree;

    public static KernelRegressor FromState(ModelState state)
    {
        var set = new PointSet(new FeatureMatrix(state.Numbers("points"), state.Integers("width")[0]), state.Numbers("counts"), []);
        var index = new KernelIndex(set, state.Kind == GroupedKind ? state.Integers("openGroups")[0] : null);
        return new KernelRegressor(index, state.Numbers("sums"), state.Number("bandwidth"), state.Integers("slopeFeatures"));
    }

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
        var heldOut = new double[rows.Rows];
        var order = Tree.ByLocation(rows.Features);
        rows.Context.ForBlocks(rows.Rows, Math.Clamp(rows.Rows / 32, 512, 32_768), (start, count) =>
        {
            using var window = new KernelWindow(this);
            foreach (var row in order.AsSpan(start, count))
            {
                var point = _set.PointOfRow[row];
                var others = _set.Counts[point] - 1;
                var own = new KernelWindow.OwnPoint(
                    Index.Points.SlotOfPoint[point],
                    (float)others,
                    others > 0 ? (float)((_sums[point] - rows.Targets.Span[row]) / others) : 0
                );
                heldOut[row] = window.Predict(rows.Features.Row(row), own);
            }
        });
        return heldOut;
    }

    public ModelState ToState() =>
        (Index.OpenGroups is { } openGroups ? new ModelState(GroupedKind).SetIntegers("openGroups", openGroups) : new ModelState(Kind))
            .Set("bandwidth", Bandwidth)
            .SetIntegers("slopeFeatures", SlopeFeatures)
            .SetIntegers("width", _set.Points.Columns)
            .Set("points", _set.Points.Values.ToArray())
            .Set("counts", _set.Counts)
            .Set("sums", _sums);
}
