using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>A feature as it is, or bent into a U.</summary>
internal readonly record struct IndexTerm(int Feature, bool IsBend)
{
    // A hyperbola grows no faster than the feature, where a square would let the outermost rows rule.
    public double At(ReadOnlySpan<double> row) => IsBend ? Math.Sqrt(1 + (row[Feature] * row[Feature])) : row[Feature];
}

/// <summary>An intercept plus a slope for each term.</summary>
internal sealed record CurvedIndex(double Intercept, IndexTerm[] Terms, double[] Slopes) : IRegressor, ISavable
{
    public const string Kind = "curved-index";

    public static CurvedIndex FromState(ModelState state) =>
        new(
            state.Number("intercept"),
            [.. state.Integers("features").Zip(state.Numbers("bends"), (feature, bend) => new IndexTerm(feature, bend != 0))],
            state.Numbers("slopes")
        );

    public CurvedIndex Over(double divisor) => new(Intercept / divisor, Terms, Array.ConvertAll(Slopes, slope => slope / divisor));

    public double At(ReadOnlySpan<double> row)
    {
        var sum = Intercept;
        for (var term = 0; term < Terms.Length; term++)
        {
            sum += Slopes[term] * Terms[term].At(row);
        }

        return sum;
    }

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        for (var row = 0; row < predictions.Length; row++)
        {
            predictions[row] = At(features.Row(row));
        }
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("intercept", Intercept)
            .SetIntegers("features", Array.ConvertAll(Terms, term => term.Feature))
            .Set("bends", Array.ConvertAll(Terms, term => term.IsBend ? 1.0 : 0))
            .Set("slopes", Slopes);
}
