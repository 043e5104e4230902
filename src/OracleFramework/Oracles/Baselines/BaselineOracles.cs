using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Baselines;

/// <summary>Registers the oracles that the core provides.</summary>
internal static class BaselineOracles
{
    public static IOracle Constant { get; } = new ResidualOracle("constant", new ConstantLearner(), new ConstantLearner());

    public static OracleRegistry AddTo(OracleRegistry registry) =>
        registry
            .Add(
                new OracleDefinition("constant", "The sample mean and sd; covariates are ignored.")
                {
                    CreateLearner = _ => new ConstantLearner(),
                    DeclaredRates = _ => ConvergenceRates.Parametric,
                }
            )
            .Add(
                new OracleDefinition("strata", "The mean and sd of each cell; continuous covariates are cut at quantiles.")
                {
                    Options = [new OracleOption("bins", "Bins for each covariate with more than ten values.", 1, 100_000) { IsInteger = true }],
                    CreateLearner = values => new StrataLearner(values.WholeNumber("bins")),
                    DeclaredRates = _ => ConvergenceRates.Parametric,
                }
            )
            .Add(
                new OracleDefinition("linear", "Ridge regression.")
                {
                    Options = [new OracleOption("penalty", "The ridge penalty on standardised covariates; 0 is least squares.", 0, 1e12)],
                    CreateLearner = values => new RidgeLearner(values.Number("penalty")),
                    DeclaredRates = _ => ConvergenceRates.Parametric,
                }
            )
            .AddModelLoader(ResidualModel.Kind, ResidualModel.FromState)
            .AddModelLoader(PairedOracle.ModelKind, PairedOracle.LoadModel)
            .AddRegressorLoader(LinearRegressor.Kind, (state, _) => LinearRegressor.FromState(state))
            .AddRegressorLoader(StrataRegressor.Kind, (state, _) => StrataRegressor.FromState(state))
            .AddRegressorLoader(TreeEnsemble.Kind, (state, _) => TreeEnsemble.FromState(state))
            .AddRegressorLoader(CurvedIndex.Kind, (state, _) => CurvedIndex.FromState(state))
            .AddRegressorLoader(TwoPartSd.Kind, (state, _) => TwoPartSd.FromState(state))
            .AddRegressorLoader(LogRegressor.Kind, LogRegressor.FromState)
            .AddRegressorLoader(ShapedVariance.Kind, ShapedVariance.FromState);
}
