using OracleFramework.Designs;

namespace OracleFramework.Experiments.State;

/// <summary>An experiment at one moment. Later changes do not reach it, so slow work on it needs no lock.</summary>
internal sealed record Snapshot(ExperimentSettings Settings, Design Design, ReadOnlyMemory<Assignment> Units, double[] Outcomes)
{
    public required Covariates? Covariates { get; init; }

    public required FrozenPolicy[] Policies { get; init; }

    public required Correction[] Corrections { get; init; }

    public T[] Each<T>(Func<Assignment, T> part)
    {
        var parts = new T[Units.Length];
        for (var position = 0; position < parts.Length; position++)
        {
            parts[position] = part(Units.Span[position]);
        }

        return parts;
    }

    public TrialData Trial() =>
        new()
        {
            Treated = Each(unit => unit.Arm == 1),
            Outcomes = Outcomes,
            Covariates = Covariates,
            Propensities = Each(unit => unit.Propensity),
            Batches = Each(unit => unit.Batch),
            Groups = Covariates is null ? null : Each(unit => unit.Group),
        };
}
