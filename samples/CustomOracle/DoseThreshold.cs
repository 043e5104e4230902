using OracleFramework.Simulation;

namespace CustomOracle;

/// <summary>A synthetic truth with one covariate. The average effect is 1.</summary>
internal sealed class DoseThreshold() : Scenario("dose-threshold", dimension: 1)
{
    public override string Description => "Above a threshold the treatment works, and its outcomes are noisy.";

    public override double Mean(bool treated, ReadOnlySpan<double> point) => point[0] + (treated && point[0] > 0.5 ? 2 : 0);

    public override double Sd(bool treated, ReadOnlySpan<double> point) => treated == point[0] > 0.5 ? 4 : 1;
}
