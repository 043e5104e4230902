using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace OracleFramework.Simulation;

/// <summary>Units drawn from a scenario, with the truth about each.</summary>
internal sealed class Cohort
{
    private readonly Scenario _scenario;
    private readonly double[] _ownMeans;
    private readonly double[] _ownSds;
    private readonly bool[] _treated;

    public Cohort(Scenario scenario, int n, RandomSource random)
    {
        _scenario = scenario;
        (Means, Sds) = (ArmColumns.Zeros(scenario.Arms, n), ArmColumns.Zeros(scenario.Arms, n));
        (_ownMeans, _ownSds, _treated) = (new double[n], new double[n], new bool[n]);
        double[][] coordinates = [.. Enumerable.Range(0, scenario.Dimension).Select(_ => new double[n])];
        var point = new double[scenario.Dimension];
        for (var row = 0; row < n; row++)
        {
            for (var j = 0; j < point.Length; j++)
            {
                coordinates[j][row] = point[j] = random.NextDouble();
            }

            for (var arm = 0; arm < scenario.Arms; arm++)
            {
                (Means[arm, row], Sds[arm, row]) = scenario.CheckedTruth(arm, point);
            }
        }

        Covariates = scenario.Dimension == 0 ? Covariates.None(n) : scenario.Observe(coordinates);
    }

    public Covariates Covariates { get; }

    public ArmColumns Means { get; }

    public ArmColumns Sds { get; }

    /// <summary>Draws the outcomes of consecutive units under their arms.</summary>
    public void Reveal(int start, ReadOnlySpan<int> arms, RandomSource random, Span<double> outcomes)
    {
        var means = _ownMeans.AsSpan(0, arms.Length);
        var sds = _ownSds.AsSpan(0, arms.Length);
        ArmMask.Select(arms, Means.Slice(start, arms.Length), means);
        ArmMask.Select(arms, Sds.Slice(start, arms.Length), sds);

        // A scenario is told only who is treated, as bools, whose bytes are 0 and 1.
        var treated = _treated.AsSpan(0, arms.Length);
        var flags = MemoryMarshal.AsBytes(treated);
        TensorPrimitives.ConvertTruncating(arms, flags);
        TensorPrimitives.Min(flags, (byte)1, flags);
        _scenario.DrawOutcomes(treated, means, sds, random, outcomes);
        if (_scenario is not FormulaScenario && !TensorPrimitives.IsFiniteAll<double>(outcomes))
        {
            throw new InputException($"Scenario '{_scenario.Name}' drew an outcome that is not a finite number.");
        }
    }

    /// <summary>These units as a finished trial, with the arms in turn.</summary>
    public Trial AsEvenTrial(RandomSource random)
    {
        var arms = Array.ConvertAll(Spans.AllRows(Covariates.Rows), row => row % Means.Arms);
        var (outcomes, probabilities) = (new double[arms.Length], ArmColumns.Zeros(Means.Arms, arms.Length));
        Reveal(0, arms, random, outcomes);
        probabilities.Fill(Designs.FixedAllocation.Even(Means.Arms).Shares);
        return new Trial
        {
            ArmCount = Means.Arms,
            Arms = arms,
            Outcomes = outcomes,
            Probabilities = probabilities,
            Covariates = Covariates,
        };
    }

    /// <summary>Draws every unit's outcome under one arm.</summary>
    public double[] RevealAll(int arm, RandomSource random)
    {
        var outcomes = new double[Covariates.Rows];
        Reveal(0, [.. Enumerable.Repeat(arm, outcomes.Length)], random, outcomes);
        return outcomes;
    }
}
