using System.Runtime.CompilerServices;

namespace OracleFramework.Simulation;

/// <summary>Units drawn from a scenario, with the truth about each.</summary>
internal sealed class Cohort
{
    private readonly Scenario _scenario;
    private readonly double[] _means;
    private readonly double[] _sds;
    private readonly double[] _ownMeans;
    private readonly double[] _ownSds;

    public Cohort(Scenario scenario, int n, RandomSource random)
    {
        _scenario = scenario;

        // The control and treated values of a unit sit side by side, so that its arm is an index and not a branch.
        (_means, _sds, _ownMeans, _ownSds) = (new double[2 * n], new double[2 * n], new double[n], new double[n]);
        double[][] coordinates = [.. Enumerable.Range(0, scenario.Dimension).Select(_ => new double[n])];
        var point = new double[scenario.Dimension];
        for (var row = 0; row < n; row++)
        {
            for (var j = 0; j < point.Length; j++)
            {
                coordinates[j][row] = point[j] = random.NextDouble();
            }

            (_means[2 * row], _sds[2 * row]) = scenario.CheckedTruth(false, point);
            (_means[(2 * row) + 1], _sds[(2 * row) + 1]) = scenario.CheckedTruth(true, point);
        }

        Covariates = scenario.Dimension == 0 ? Covariates.None(n) : scenario.Observe(coordinates);
    }

    public Covariates Covariates { get; }

    public double[] Means(bool treated) => [.. Enumerable.Range(0, Covariates.Rows).Select(row => Mean(treated, row))];

    public double[] Sds(bool treated) => [.. Enumerable.Range(0, Covariates.Rows).Select(row => Sd(treated, row))];

    public double Mean(bool treated, int row) => _means[(2 * row) + Unsafe.BitCast<bool, byte>(treated)];

    public double Sd(bool treated, int row) => _sds[(2 * row) + Unsafe.BitCast<bool, byte>(treated)];

    /// <summary>Draws the outcomes of consecutive units under their arms.</summary>
    public void Reveal(int start, ReadOnlySpan<bool> treated, RandomSource random, Span<double> outcomes)
    {
        Span<double> means = _ownMeans.AsSpan(0, treated.Length), sds = _ownSds.AsSpan(0, treated.Length);
        ReadOnlySpan<double> bothMeans = _means.AsSpan(2 * start), bothSds = _sds.AsSpan(2 * start);
        for (var i = 0; i < treated.Length; i++)
        {
            var own = (2 * i) + Unsafe.BitCast<bool, byte>(treated[i]);
            means[i] = bothMeans[own];
            sds[i] = bothSds[own];
        }

        _scenario.DrawOutcomes(treated, means, sds, random, outcomes);
        if (!System.Numerics.Tensors.TensorPrimitives.IsFiniteAll<double>(outcomes))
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
