using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>The mean target of the k nearest rows and of all that tie with the last.</summary>
internal sealed class KnnRegressor(NeighbourIndex index, double[] pointSums, int k) : IRegressor, ISavable
{
    public const string Kind = "knn";
    private readonly double[] _slotSums = index.BySlot(pointSums);

    public static KnnRegressor FromState(ModelState state)
    {
        var set = new PointSet(new FeatureMatrix(state.Numbers("points"), state.Integers("width")[0]), state.Numbers("counts"), []);
        return new KnnRegressor(NeighbourIndex.Of(set), state.Numbers("sums"), state.Integers("k")[0]);
    }

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        var totals = index.Search.Search(features, [k], _slotSums);
        for (var row = 0; row < totals.Length; row++)
        {
            predictions[row] = totals[row].Sum / totals[row].Rows;
        }
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .SetIntegers("k", k)
            .SetIntegers("width", index.Set.Points.Columns)
            .Set("points", index.Set.Points.Values.ToArray())
            .Set("counts", index.Set.Counts)
            .Set("sums", pointSums);
}
