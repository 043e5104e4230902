using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Smoothers;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>Registers the default oracle.</summary>
public static class EnsembleOracles
{
    /// <summary>Adds <c>auto</c> and <c>trees</c>, and the smoothers that <c>auto</c> is made of if they are not there yet.</summary>
    public static OracleRegistry AddAuto(this OracleRegistry registry) =>
        (registry.Definitions.Any(definition => definition.Name == "gaussian-process") ? registry : registry.AddSmoothers())
            .Add(
                new OracleDefinition("trees", "Gradient-boosted trees in managed code.")
                {
                    Options =
                    [
                        new OracleOption("trees", "The number of trees.", 1, 10_000) { IsInteger = true },
                        new OracleOption("depth", "The depth of each tree.", 1, 16) { IsInteger = true },
                        new OracleOption("learningRate", "The share of each tree that is kept.", 0.001, 1),
                    ],
                    CreateLearner = values => new TreesLearner(
                        values.WholeNumber("trees"),
                        values.WholeNumber("depth"),
                        values.Number("learningRate")
                    ),
                    DeclaredRates = ConvergenceRates.Lipschitz,
                }
            )
            .Add(
                new OracleDefinition(
                    "auto",
                    "Smoothers and trees, stacked by out-of-sample loss for the mean and the variance separately. The default."
                )
                {
                    CreateLearner = _ => new AutoLearner(),
                    CreateOracle = _ => new ResidualOracle("auto", new AutoLearner(), new AutoLearner())
                    {
                        PrecisionWeights = true,
                        BernoulliVariance = true,
                    },
                    DeclaredRates = ConvergenceRates.Lipschitz,
                }
            )
            .AddRegressorLoader(StackRegressor.Kind, StackRegressor.FromState)
            .AddRegressorLoader(LocalSwitch.Kind, LocalSwitch.FromState)
            .AddRegressorLoader(ProjectedRegressor.Kind, ProjectedRegressor.FromState)
            .AddRegressorLoader(ExponentialRegressor.Kind, ExponentialRegressor.FromState);
}
