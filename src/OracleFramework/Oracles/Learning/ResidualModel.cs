using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>A fitted <see cref="ResidualOracle"/>. Its sd comes from the variance regressor, or from the mean of a two-valued outcome.</summary>
internal sealed record ResidualModel(FeatureEncoder Encoder, ScaledRegressor Mean, string Description, IReadOnlyList<string> Notes)
    : IOracleModel,
        ISavable
{
    public const string Kind = "residual-model";

    public ScaledRegressor? Variance { get; init; }

    public TwoValues? TwoValues { get; init; }

    /// <summary>Out-of-sample μ̂ and σ̂ of the training rows, in their original order. Not saved.</summary>
    public Func<(double[] Mean, double[] Sd)>? HeldOut { get; init; }

    public static ResidualModel FromState(ModelState state, OracleRegistry registry) =>
        new(
            FeatureEncoder.FromStates(state.Children("encoding")),
            ScaledRegressor.FromState(state.Child("mean"), registry),
            state.Texts("description")[0],
            state.Texts("notes")
        )
        {
            Variance = state.Children("variance").Select(variance => ScaledRegressor.FromState(variance, registry)).FirstOrDefault(),
            TwoValues = state.Numbers("twoValues") is [var low, var high, var share] ? new TwoValues(low, high, share) : null,
        };

    public void PredictMean(Covariates covariates, Span<double> mean) => Mean.Predict(Encoder, covariates, mean);

    public void PredictSd(Covariates covariates, Span<double> sd)
    {
        var source = TwoValues is null ? Variance ?? throw new InvalidOperationException("Only the mean was fitted.") : Mean;
        source.Predict(Encoder, covariates, sd);
        foreach (ref var value in sd)
        {
            value = TwoValues?.Sd(value) ?? Math.Sqrt(value);
        }
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("encoding", Encoder.ToStates())
            .Set("mean", Mean.ToState())
            .Set("variance", Variance is null ? Array.Empty<ModelState>() : [Variance.ToState()])
            .Set("twoValues", TwoValues is null ? Array.Empty<double>() : [TwoValues.Low, TwoValues.High, TwoValues.HighShare])
            .Set("description", Description)
            .Set("notes", Notes.ToArray());
}
