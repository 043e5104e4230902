using System.Numerics.Tensors;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>Puts each feature on its <see cref="RankScale"/>, so that a long tail neither squeezes most rows into a point nor lets a few set a slope.</summary>
internal sealed class RankedFeatures(RankScale[] scales)
{
    private const int MostRowsToRank = 20_000;

    public IReadOnlyList<RankScale> Scales => scales;

    public static RankedFeatures Learn(FeatureMatrix features)
    {
        var scales = new RankScale[features.Columns];
        for (var feature = 0; feature < scales.Length; feature++)
        {
            var values = features.Column(feature);
            var sample = values.Length > MostRowsToRank ? values[..MostRowsToRank] : values;
            scales[feature] = RankScale.Learn(sample, TensorPrimitives.Min<double>(values), TensorPrimitives.Max<double>(values));
        }

        return new RankedFeatures(scales);
    }

    public static RankedFeatures FromStates(ModelState[] states) =>
        new(Array.ConvertAll(states, state => new RankScale(state.Numbers("knots"), state.Numbers("scores"))));

    /// <summary>The training rows on these scales. Unchanged rows stay the same object, for learners that share an index between fits.</summary>
    public FeatureMatrix ApplyToTraining(FeatureMatrix features) => Array.Exists(scales, scale => scale.IsRanked) ? Apply(features) : features;

    public FeatureMatrix Apply(FeatureMatrix features)
    {
        var values = features.Values.ToArray();
        for (var start = 0; start < values.Length; start += scales.Length)
        {
            for (var feature = 0; feature < scales.Length; feature++)
            {
                values[start + feature] = scales[feature].Apply(values[start + feature]);
            }
        }

        return new FeatureMatrix(values, scales.Length);
    }

    public ModelState[] ToStates() => Array.ConvertAll(scales, scale => new ModelState("rank-scale").Set("knots", scale.Knots).Set("scores", scale.Scores));
}
