using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Baselines;

/// <summary>A value for each cell of a grid, and a default for cells that training left empty.</summary>
internal sealed class StrataRegressor(double[][] cuts, Dictionary<long, double> cells, double fallback) : IRegressor, ISavable
{
    public const string Kind = "strata";

    // Up to this many, counting the cuts beats the mispredicted branches of a search.
    private const int FewCuts = 16;

    /// <summary>Names a row's cell by a 52-bit hash of its bins, which a double stores exactly.</summary>
    public static long CellOf(double[][] cuts, ReadOnlySpan<double> row)
    {
        ulong key = 0;
        for (var j = 0; j < cuts.Length; j++)
        {
            ulong bin = 0;
            if (cuts[j].Length <= FewCuts)
            {
                foreach (var cut in cuts[j])
                {
                    bin += row[j] > cut ? 1UL : 0;
                }
            }
            else
            {
                bin = (ulong)(cuts[j].AsSpan().BinarySearch(row[j]) is var found && found < 0 ? ~found : found);
            }

            key = (key + bin + 1) * 0x9E3779B97F4A7C15;
            key ^= key >> 29;
        }

        return (long)(key >> 12);
    }

    public static StrataRegressor FromState(ModelState state) =>
        new(
            Array.ConvertAll(state.Children("cuts"), feature => feature.Numbers("cuts")),
            state.Numbers("cells").Select(cell => (long)cell).Zip(state.Numbers("values")).ToDictionary(),
            state.Number("fallback")
        );

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        for (var row = 0; row < predictions.Length; row++)
        {
            predictions[row] = cells.TryGetValue(CellOf(cuts, features.Row(row)), out var value) ? value : fallback;
        }
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("cuts", Array.ConvertAll(cuts, feature => new ModelState("feature").Set("cuts", feature)))
            .Set("cells", cells.Keys.Select(cell => (double)cell).ToArray())
            .Set("values", cells.Values.ToArray())
            .Set("fallback", fallback);
}
