using OracleFramework.Designs;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.State;

/// <summary>An experiment at one moment. Later changes do not reach it, so slow work on it needs no lock.</summary>
internal sealed record Snapshot(ExperimentSettings Settings, Design Design, ReadOnlyMemory<Assignment> Units, double[] Outcomes)
{
    /// <summary>Those of the units, or with a frame those of all its candidates.</summary>
    public required Covariates? Covariates { get; init; }

    public required FrozenPolicy[] Policies { get; init; }

    public required Correction[] Corrections { get; init; }

    /// <summary>The places of the design that are taken: by units, or by candidates who have had their draw.</summary>
    public int Filled => Draws?.Count ?? Units.Length;

    public StoredFrame? Frame { get; init; }

    public Draws? Draws { get; init; }

    public T[] Each<T>(Func<Assignment, T> part)
    {
        var parts = new T[Units.Length];
        for (var position = 0; position < parts.Length; position++)
        {
            parts[position] = part(Units.Span[position]);
        }

        return parts;
    }

    /// <summary>The design with what its history taught, which the first policy keeps.</summary>
    public Design Informed(OracleRegistry registry) => Settings.HistorySize is null ? Design : Design.WithHistoryOf(Policies[0].Restore(registry));

    /// <summary>The id at each place that is taken.</summary>
    public string[] Ids() => Frame?.Ids[..Filled].ToArray() ?? Each(unit => unit.Id);

    /// <summary>A row for each place that is taken.</summary>
    public TrialData Trial() => Draws is null ? UnitTrial() : CandidateTrial(Draws);

    /// <summary>A row for each unit that has an arm.</summary>
    public TrialData UnitTrial() =>
        new TrialData
        {
            Outcomes = Outcomes,
            Covariates = Draws is null ? Covariates : Covariates!.Take(Draws.EnrolledRows()),
            Batches = Each(unit => unit.Batch),
            Groups = Covariates is null ? null : Each(unit => unit.Group),
        }.WithArms(Settings.Arms, Each(unit => unit.Arm), arm => Each(unit => unit.Probabilities?[arm] ?? unit.Propensity));

    private TrialData CandidateTrial(Draws draws)
    {
        var (outcomes, batches) = (new double[draws.Count], new int[draws.Count]);
        Array.Fill(outcomes, double.NaN);
        foreach (var (unit, place) in draws.EnrolledRows().Index())
        {
            outcomes[place] = Outcomes[unit];
        }

        for (var batch = 1; batch <= Policies.Length && Design.PlacesOf(batch).End.Value <= draws.Count; batch++)
        {
            batches.AsSpan(Design.PlacesOf(batch)).Fill(batch);
        }

        var arms = Array.ConvertAll(draws.Arms.ToArray(), arm => (int)arm);
        return new TrialData
        {
            Enrolled = Array.ConvertAll(arms, arm => arm != Draws.NotEnrolled),
            Enrolment = draws.Enrolment,
            Outcomes = outcomes,
            Covariates = Covariates!.Slice(0, draws.Count),
            Batches = batches,
            Groups = Array.ConvertAll(draws.Groups.ToArray(), group => (int)group),
        }.WithArms(Settings.Arms, arms, arm => draws.Shares[arm]);
    }
}
