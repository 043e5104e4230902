namespace OracleFramework.Simulation;

/// <summary>A trial drawn from a scenario, with what no real trial shows: every potential outcome, and the truth.</summary>
public sealed class SyntheticTrial
{
    internal SyntheticTrial(Scenario scenario, int n, double propensity, long seed)
    {
        var random = new RandomSource(seed, "synthetic trial");
        var cohort = new Cohort(scenario, n, random);
        var outcomes = Array.ConvertAll(Spans.AllRows(scenario.Arms), arm => cohort.RevealAll(arm, random));
        var treatments = scenario.Arms - 1;
        var share = propensity / treatments;
        int ArmAt(double point) => point < propensity ? Math.Min(treatments, Arm.Treated + (int)(point / share)) : Arm.Control;
        var arms = Array.ConvertAll(Spans.AllRows(n), _ => ArmAt(random.NextDouble()));
        var probabilities = ArmColumns.Zeros(scenario.Arms, n);
        probabilities.Fill([1 - propensity, .. Enumerable.Repeat(share, treatments)]);

        OutcomesByArm = Array.ConvertAll(outcomes, own => new ReadOnlyMemory<double>(own));
        TrueMean = arms.Select((arm, row) => cohort.Means[arm, row]).ToArray();
        TrueSd = arms.Select((arm, row) => cohort.Sds[arm, row]).ToArray();
        Trial = TrialData.Of(
            new Trial
            {
                ArmCount = scenario.Arms,
                Arms = arms,
                Outcomes = arms.Select((arm, row) => outcomes[arm][row]).ToArray(),
                Probabilities = probabilities,
                Covariates = cohort.Covariates,
            }
        );
    }

    /// <summary>The trial as an experimenter would see it.</summary>
    public TrialData Trial { get; }

    /// <summary>Each unit's outcome under control.</summary>
    public ReadOnlyMemory<double> ControlOutcomes => OutcomesByArm[Arm.Control];

    /// <summary>Each unit's outcome under treatment; under the first, if there are several.</summary>
    public ReadOnlyMemory<double> TreatedOutcomes => OutcomesByArm[Arm.Treated];

    /// <summary>For each arm, the control first: each unit's outcome under it.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> OutcomesByArm { get; }

    /// <summary>Each unit's true mean under the arm it got.</summary>
    public ReadOnlyMemory<double> TrueMean { get; }

    /// <summary>Each unit's true sd under the arm it got.</summary>
    public ReadOnlyMemory<double> TrueSd { get; }
}
