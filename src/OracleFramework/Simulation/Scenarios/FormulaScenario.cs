namespace OracleFramework.Simulation;

/// <summary>A scenario given by two formulas.</summary>
internal sealed class FormulaScenario(string name, int dimension, string description, FormulaScenario.Formula mean, FormulaScenario.Formula sd)
    : Scenario(name, dimension)
{
    public delegate double Formula(bool treated, ReadOnlySpan<double> x);

    public override string Description => description;

    public Noise.Draw? Noise { get; init; }

    public Func<IReadOnlyList<double[]>, Covariates>? Observation { get; init; }

    public override double Mean(bool treated, ReadOnlySpan<double> point) => mean(treated, point);

    public override double Sd(bool treated, ReadOnlySpan<double> point) => sd(treated, point);

    public override Covariates Observe(IReadOnlyList<double[]> coordinates) => Observation?.Invoke(coordinates) ?? base.Observe(coordinates);

    public override void DrawOutcomes(
        ReadOnlySpan<bool> treated,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> sd,
        RandomSource random,
        Span<double> outcomes
    )
    {
        if (Noise is null)
        {
            base.DrawOutcomes(treated, mean, sd, random, outcomes);
        }
        else
        {
            Noise(mean, sd, random, outcomes);
        }
    }
}
