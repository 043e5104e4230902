using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>A regressor's prediction, held within bounds and returned to the outcome's units. Without a regressor it is the offset.</summary>
internal sealed record ScaledRegressor(
    IRegressor? Regressor,
    double Offset,
    double Scale = 0,
    double Least = double.MinValue,
    double Most = double.MaxValue
)
{
    public static ScaledRegressor FromState(ModelState state, OracleRegistry registry) =>
        new(
            state.Children("regressor").Select(registry.LoadRegressor).FirstOrDefault(),
            state.Number("offset"),
            state.Number("scale"),
            state.Number("least"),
            state.Number("most")
        );

    public double Unscale(double prediction) => Offset + (Scale * Math.Clamp(prediction, Least, Most));

    public void Predict(FeatureEncoder encoder, Covariates covariates, Span<double> values)
    {
        if (Regressor is null)
        {
            values.Fill(Offset);
            return;
        }

        encoder.Predict(Regressor, covariates, values);
        foreach (ref var value in values)
        {
            value = Unscale(value);
        }
    }

    public ModelState ToState() =>
        new ModelState("scaled")
            .Set("regressor", Regressor is null ? Array.Empty<ModelState>() : [ModelState.Of(Regressor)])
            .Set("offset", Offset)
            .Set("scale", Scale)
            .Set("least", Least)
            .Set("most", Most);
}
