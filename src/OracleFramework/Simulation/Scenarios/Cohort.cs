using OracleFramework.Estimation;

namespace OracleFramework.Simulation;

/// <summary>Units drawn from a scenario, with the truth about each.</summary>
internal sealed class Cohort
{
    private readonly Scenario _scenario;
    private readonly (double[] Means, double[] Sds) _treated;
    private readonly (double[] Means, double[] Sds) _control;
    private readonly double[] _ownMeans;
    private readonly double[] _ownSds;

    public Cohort(Scenario scenario, int n, RandomSource random)
    {
        _scenario = scenario;
        (_treated, _control, _ownMeans, _ownSds) = ((new double[n], new double[n]), (new double[n], new double[n]), new double[n], new double[n]);
        double[][] coordinates = [.. Enumerable.Range(0, scenario.Dimension).Select(_ => new double[n])];
        var point = new double[scenario.Dimension];
        for (var row = 0; row < n; row++)
        {
            for (var j = 0; j < point.Length; j++)
            {
                coordinates[j][row] = point[j] = random.NextDouble();
            }

            (_control.Means[row], _control.Sds[row]) = scenario.CheckedTruth(false, point);
            (_treated.Means[row], _treated.Sds[row]) = scenario.CheckedTruth(true, point);
        }

        Covariates = scenario.Dimension == 0 ? Covariates.None(n) : scenario.Observe(coordinates);
    }

    public Covariates Covariates { get; }

    public double[] Means(bool treated) => (treated ? _treated : _control).Means;

    public double[] Sds(bool treated) => (treated ? _treated : _control).Sds;

    /// <summary>Draws the outcomes of consecutive units under their arms.</summary>
    public void Reveal(int start, ReadOnlySpan<bool> treated, RandomSource random, Span<double> outcomes)
    {
        Span<double> means = _ownMeans.AsSpan(0, treated.Length),
            sds = _ownSds.AsSpan(0, treated.Length);
        ArmMask.Select(treated, _treated.Means.AsSpan(start), _control.Means.AsSpan(start), means);
        ArmMask.Select(treated, _treated.Sds.AsSpan(start), _control.Sds.AsSpan(start), sds);
        _scenario.DrawOutcomes(treated, means, sds, random, outcomes);
        if (_scenario is not FormulaScenario && !System.Numerics.Tensors.TensorPrimitives.IsFiniteAll<double>(outcomes))
        {
            throw new InputException($"Scenario '{_scenario.Name}' drew an outcome that is not a finite number.");
        }
    }

    /// <summary>Draws every unit's outcome under one arm.</summary>
    public double[] RevealAll(bool treated, RandomSource random)
    {
        var outcomes = new double[Covariates.Rows];
        Reveal(0, [.. Enumerable.Repeat(treated, outcomes.Length)], random, outcomes);
        return outcomes;
    }
}
