using OracleFramework.Oracles;

namespace OracleFramework.Simulation;

/// <summary>A two-arm scenario with more arms, each a copy of its treatment: <c>equal-noise:arms=5</c>.</summary>
internal sealed class RepeatedTreatment(Scenario inner, int arms) : MultiArmScenario($"{inner.Name}:{Key}={arms}", inner.Dimension, arms)
{
    public const string Key = "arms";

    private static readonly OracleOption[] Options = [new(Key, "The number of arms, with the control.", Arm.Two, Arm.Most) { IsInteger = true }];

    public override string Description => inner.Description;

    public override double? MinimaxRate => inner.MinimaxRate;

    public static Scenario Of(Scenario scenario, KeyValuePair<string, string> setting) =>
        Of(scenario, new OptionValues(scenario.Name, Options, [setting]).WholeNumber(Key)!.Value);

    public static Scenario Of(Scenario scenario, int arms) =>
        arms == scenario.Arms ? scenario
        : scenario.Arms == Arm.Two ? new RepeatedTreatment(scenario, arms)
        : throw new InputException($"Scenario '{scenario.Name}' has {scenario.Arms} arms of its own, so it cannot be run with {arms}.");

    public override double MeanOf(int arm, ReadOnlySpan<double> point) => inner.Mean(arm != Arm.Control, point);

    public override double SdOf(int arm, ReadOnlySpan<double> point) => inner.Sd(arm != Arm.Control, point);

    public override Covariates Observe(IReadOnlyList<double[]> coordinates) => inner.Observe(coordinates);

    public override void DrawOutcomes(ReadOnlySpan<bool> treated, ReadOnlySpan<double> mean, ReadOnlySpan<double> sd, RandomSource random, Span<double> outcomes) =>
        inner.DrawOutcomes(treated, mean, sd, random, outcomes);
}
