namespace OracleFramework;

/// <summary>A randomized trial, a row for each unit. An optional column is left empty when it is unknown.</summary>
public sealed record TrialData
{
    internal const string DefaultOutcomeName = "outcome";

    /// <summary>Each unit's arm, in a trial of two. Give this or <see cref="Arms"/>.</summary>
    public ReadOnlyMemory<bool> Treated { get; init; }

    /// <summary>Each unit's arm as its position in <see cref="ArmNames"/>, so 0 for the control. Every other arm is compared with that one.</summary>
    public ReadOnlyMemory<int> Arms { get; init; }

    /// <summary>The names of the 2 to 20 arms, the control first. Without them there are two, "0" and "1".</summary>
    public IReadOnlyList<string> ArmNames { get; init; } = [];

    /// <summary>In place of <see cref="Propensities"/>: a column for each arm, of each unit's probability of it. A unit's sum to 1.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> ArmProbabilities { get; init; } = [];

    /// <summary>Each unit's outcome; NaN when it is missing.</summary>
    public required ReadOnlyMemory<double> Outcomes { get; init; }

    /// <summary>What results call the outcome.</summary>
    public string OutcomeName { get; init; } = DefaultOutcomeName;

    /// <summary>Further outcomes, as numeric columns. Each is estimated on its own, and the p-values are corrected for them all.</summary>
    public IReadOnlyList<CovariateColumn> OtherOutcomes { get; init; } = [];

    /// <summary>A numeric column, such as visits. An arm's mean is then a ratio of sums: of the outcome over this.</summary>
    public CovariateColumn? Per { get; init; }

    /// <summary>Sampling weights, known before assignment, and none negative. The effect is then their weighted average.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>What was known of each unit before it was assigned.</summary>
    public Covariates? Covariates { get; init; }

    /// <summary>The probability of treatment that each unit really had, strictly between 0 and 1.</summary>
    public ReadOnlyMemory<double> Propensities { get; init; }

    /// <summary>
    /// Where the rows are all the candidates of a frame: each one's probability of being enrolled, above 0 and up to 1.
    /// The probabilities of the arms are then given enrolment, and the effect is the average over all candidates.
    /// </summary>
    public ReadOnlyMemory<double> Enrolment { get; init; }

    /// <summary>With <see cref="Enrolment"/>: whether each candidate was enrolled. The others have no outcome, and their arm is not read.</summary>
    public ReadOnlyMemory<bool> Enrolled { get; init; }

    /// <summary>Labels of independent groups. A unit's score uses means fitted on the other groups.</summary>
    public ReadOnlyMemory<int> Groups { get; init; }

    /// <summary>Batch numbers, rising with time.</summary>
    public ReadOnlyMemory<int> Batches { get; init; }

    /// <summary>Labels of the clusters by which units were randomized.</summary>
    public ReadOnlyMemory<int> Clusters { get; init; }

    /// <summary>Labels of the blocks, strata or pairs within which units were randomized.</summary>
    public ReadOnlyMemory<int> Blocks { get; init; }

    /// <summary>Each unit's id. One that has several rows is refused, unless they share a cluster.</summary>
    public IReadOnlyList<string>? Ids { get; init; }

    /// <summary>A text column; an effect is estimated for each of its values.</summary>
    public CovariateColumn? Subgroups { get; init; }

    /// <summary>The number of units.</summary>
    public int Rows => Arms.IsEmpty ? Treated.Length : Arms.Length;

    /// <summary>The public form of a trial: with <see cref="Treated"/> and <see cref="Propensities"/> if it has two arms.</summary>
    internal static TrialData Of(Trial trial)
    {
        var shares = trial.HasFrame ? trial.Probabilities!.AsShares() : trial.Probabilities;
        var hasTwo = trial.ArmCount == Arm.Two;
        var arms = Spans.AllRows(trial.ArmCount);
        return new()
        {
            Treated = hasTwo ? Array.ConvertAll(trial.Arms.ToArray(), arm => arm == Arm.Treated) : null,
            Propensities = hasTwo ? shares?[Arm.Treated].ToArray() : null,
            Arms = hasTwo ? default : trial.Arms,
            ArmNames = hasTwo && trial.ArmNames is null ? [] : Array.ConvertAll(arms, trial.LabelOf),
            ArmProbabilities = hasTwo || shares is null ? [] : Array.ConvertAll(arms, arm => new ReadOnlyMemory<double>(shares[arm].ToArray())),
            Outcomes = trial.Outcomes,
            Per = trial.Per,
            Weights = trial.Weights,
            Covariates = trial.Covariates,
            Enrolment = trial.HasFrame ? Array.ConvertAll(trial.Probabilities!.RowSums(), sum => Math.Min(1, sum)) : null,
            Enrolled = trial.HasFrame ? Array.ConvertAll(trial.Arms.ToArray(), arm => arm != Arm.NotEnrolled) : null,
            Groups = trial.Groups,
            Batches = trial.Batches,
            Clusters = trial.Clusters,
            Blocks = trial.Blocks,
            Subgroups = trial.Subgroups,
        };
    }

    /// <summary>Checks the columns, and gives them in the form that the core works on, which has one outcome.</summary>
    internal Trial ToTrial() =>
        OtherOutcomes.Count == 0
            ? ToTrialOfFirstOutcome()
            : throw new InputException($"Only an estimate takes several outcomes. Name one of the {1 + OtherOutcomes.Count}.") { Settings = ["Outcome"] };

    /// <summary>The same for each outcome, with its name.</summary>
    internal (string Outcome, Trial Trial)[] ToTrials()
    {
        var first = ToTrialOfFirstOutcome();
        return [(OutcomeName, first), .. OtherOutcomes.Select(column => (column.Name, first with { Outcomes = column.Numbers }))];
    }

    private Trial ToTrialOfFirstOutcome()
    {
        Validate();
        Estimation.RepeatedRows.RequireDistinct(Ids ?? [], Clusters.Span);
        var probabilities = ArmInputs.Probabilities(this);
        return new Trial
        {
            ArmCount = ArmInputs.Count(this),
            ArmNames = ArmNames.Count > 0 ? ArmNames : null,
            Arms = ArmInputs.Arms(this),
            HasFrame = !Enrolment.IsEmpty,
            Outcomes = Outcomes,
            Per = Per,
            Weights = Weights,
            Probabilities = Enrolment.IsEmpty ? probabilities : probabilities!.Times(Enrolment.ToArray()),
            Covariates = Covariates,
            Groups = Groups,
            Batches = Batches,
            Clusters = Clusters,
            Blocks = Blocks,
            Subgroups = Subgroups,
        };
    }

    private void Validate()
    {
        (string Name, int Count)[] columns =
        [
            ("propensities", Propensities.Length),
            ("probabilities of enrolment", Enrolment.Length),
            ("marks of enrolment", Enrolled.Length),
            ("weights", Weights.Length),
            ("groups", Groups.Length),
            ("batches", Batches.Length),
            ("clusters", Clusters.Length),
            ("blocks", Blocks.Length),
            ("ids", Ids?.Count ?? 0),
            ("rows of covariates", Covariates?.Rows ?? 0),
            ("subgroups", Subgroups?.Count ?? 0),
        ];
        (string Name, int Count)[] required =
        [
            ("outcomes", Outcomes.Length),
            .. OtherOutcomes.Append(Per).OfType<CovariateColumn>().Select(column => ($"values of '{column.Name}'", column.Count)),
            .. ArmProbabilities.Select(column => ("probabilities of an arm", column.Length)),
        ];
        foreach (var (name, count) in columns.Where(column => column.Count > 0).Concat(required))
        {
            if (count != Rows)
            {
                throw new InputException($"The trial has {Rows} arms but {count} {name}; give one for each unit.");
            }
        }

        if (Subgroups is { IsText: false })
        {
            throw new InputException($"The subgroup column '{Subgroups.Name}' must be a text column.");
        }

        MeasureInputs.Validate(this);
        ArmInputs.Validate(this);
        FrameColumns.Validate(this);
    }
}
