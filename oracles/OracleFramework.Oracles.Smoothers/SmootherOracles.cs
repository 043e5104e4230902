namespace OracleFramework.Oracles.Smoothers;

/// <summary>Registers the smoothers.</summary>
public static class SmootherOracles
{
    private static readonly OracleOption Bandwidth = new("bandwidth", "The Gaussian kernel's sd, in sds of each covariate.", 1e-6, 1e6);

    /// <summary>Adds <c>knn</c>, <c>kernel</c>, <c>local-linear</c>, <c>additive</c> and <c>gaussian-process</c>.</summary>
    public static OracleRegistry AddSmoothers(this OracleRegistry registry) =>
        registry
            .Add(
                new OracleDefinition("knn", "Exact k nearest neighbours; rows tied at the k-th distance all count.")
                {
                    Options = [new OracleOption("k", "The number of neighbours.", 1, 1_000_000) { IsInteger = true }],
                    CreateLearner = values => new KnnLearner(values.WholeNumber("k")),
                    DeclaredRates = ConvergenceRates.Lipschitz,
                }
            )
            .Add(
                new OracleDefinition("kernel", "Nadaraya–Watson regression with a Gaussian kernel.")
                {
                    Options = [Bandwidth],
                    CreateLearner = values => new KernelLearner(localLinear: false, values.Number("bandwidth")),
                    DeclaredRates = ConvergenceRates.Lipschitz,
                }
            )
            .Add(
                new OracleDefinition("local-linear", "Local linear regression with a Gaussian kernel.")
                {
                    Options = [Bandwidth],
                    CreateLearner = values => new KernelLearner(localLinear: true, values.Number("bandwidth")),
                    DeclaredRates = ConvergenceRates.Lipschitz,
                }
            )
            .Add(
                new OracleDefinition("additive", "A sum of smooth curves, one for each covariate that matters.")
                {
                    Options =
                    [
                        new OracleOption("terms", "Cosine terms in each curve; 0 gives straight lines.", 0, 100) { IsInteger = true },
                        new OracleOption("penalty", "One ridge penalty for all curves, in place of a tuned one for each.", 1e-8, 1e8),
                    ],
                    CreateLearner = values => new AdditiveLearner(values.WholeNumber("terms"), values.Number("penalty")),
                    DeclaredRates = _ => ConvergenceRates.Lipschitz(1),
                }
            )
            .Add(
                new OracleDefinition("gaussian-process", "A low-rank Gaussian process with a bandwidth for each covariate.")
                {
                    Options = [Bandwidth, new OracleOption("rank", "The most centres.", 1, 2000) { IsInteger = true }],
                    CreateLearner = values => new GaussianProcessLearner(values.Number("bandwidth"), values.WholeNumber("rank")),
                    DeclaredRates = ConvergenceRates.Lipschitz,
                }
            )
            .AddRegressorLoader(KnnRegressor.Kind, (state, _) => KnnRegressor.FromState(state))
            .AddRegressorLoader(KernelRegressor.Kind, (state, _) => KernelRegressor.FromState(state))
            .AddRegressorLoader(KernelRegressor.GroupedKind, (state, _) => KernelRegressor.FromState(state))
            .AddRegressorLoader(AdditiveRegressor.Kind, (state, _) => AdditiveRegressor.FromState(state))
            .AddRegressorLoader(GaussianProcessRegressor.Kind, (state, _) => GaussianProcessRegressor.FromState(state));
}
