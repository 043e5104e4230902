using OracleFramework.Hosting;
using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace CustomOracle;

/// <summary>Offers the oracle <c>steps</c> and the scenario <c>dose-threshold</c>.</summary>
public sealed class StepsPlugin : IOraclePlugin
{
    /// <inheritdoc/>
    public IReadOnlyList<Scenario> Scenarios { get; } = [new DoseThreshold()];

    /// <inheritdoc/>
    public OracleRegistry AddOracles(OracleRegistry registry) =>
        registry
            .Add(
                new OracleDefinition("steps", "A step function of the one covariate that predicts best.")
                {
                    Options = [new OracleOption("steps", "The number of steps.", 1, 1000) { IsInteger = true }],
                    CreateLearner = options => new StepsLearner(options.WholeNumber("steps")),
                    DeclaredRates = ConvergenceRates.Lipschitz,
                }
            )
            .AddRegressorLoader(StepFunction.Kind, (state, _) => StepFunction.FromState(state));
}
