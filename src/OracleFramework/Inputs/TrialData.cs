namespace OracleFramework;

/// <summary>A randomized trial, a row for each unit. An optional column is left empty when it is unknown.</summary>
public sealed record TrialData
{
    /// <summary>Each unit's arm.</summary>
    public required ReadOnlyMemory<bool> Treated { get; init; }

    /// <summary>Each unit's outcome; NaN when it is missing.</summary>
    public required ReadOnlyMemory<double> Outcomes { get; init; }

    /// <summary>What was known of each unit before it was assigned.</summary>
    public Covariates? Covariates { get; init; }

    /// <summary>The probability of treatment that each unit really had, strictly between 0 and 1.</summary>
    public ReadOnlyMemory<double> Propensities { get; init; }

    /// <summary>
    /// Where the rows are all the candidates of a frame: each one's probability of being enrolled, above 0 and up to 1.
    /// <see cref="Propensities"/> are then given enrolment, and the effect is the average over all candidates.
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
    public int Rows => Treated.Length;

    /// <summary>The public form of a trial with two arms.</summary>
    internal static TrialData Of(Trial trial) =>
        new()
        {
            Treated = Array.ConvertAll(trial.Arms.ToArray(), arm => arm == Arm.Treated),
            Outcomes = trial.Outcomes,
            Covariates = trial.Covariates,
            Propensities = (trial.HasFrame ? trial.Probabilities!.AsShares() : trial.Probabilities)?[Arm.Treated].ToArray(),
            Enrolment = trial.HasFrame ? Array.ConvertAll(trial.Probabilities!.RowSums(), sum => Math.Min(1, sum)) : null,
            Enrolled = trial.HasFrame ? Array.ConvertAll(trial.Arms.ToArray(), arm => arm != Arm.NotEnrolled) : null,
            Groups = trial.Groups,
            Batches = trial.Batches,
            Clusters = trial.Clusters,
            Blocks = trial.Blocks,
            Subgroups = trial.Subgroups,
        };

    /// <summary>Checks the columns, and gives them in the form that the core works on.</summary>
    internal Trial ToTrial()
    {
        Validate();
        Estimation.RepeatedRows.RequireDistinct(Ids ?? [], Clusters.Span);
        var probabilities = Propensities.IsEmpty ? null : ArmColumns.FromPropensities(Propensities.ToArray());
        var arms = Array.ConvertAll(Treated.ToArray(), Arm.Of);
        for (var row = 0; row < Enrolled.Length; row++)
        {
            arms[row] = Enrolled.Span[row] ? arms[row] : Arm.NotEnrolled;
        }

        return new Trial
        {
            ArmCount = Arm.Two,
            Arms = arms,
            HasFrame = !Enrolment.IsEmpty,
            Outcomes = Outcomes,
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
            ("groups", Groups.Length),
            ("batches", Batches.Length),
            ("clusters", Clusters.Length),
            ("blocks", Blocks.Length),
            ("ids", Ids?.Count ?? 0),
            ("rows of covariates", Covariates?.Rows ?? 0),
            ("subgroups", Subgroups?.Count ?? 0),
        ];
        foreach (var (name, count) in columns.Where(column => column.Count > 0).Append(("outcomes", Outcomes.Length)))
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

        NumberRange.Check(Outcomes.Span, "The outcome", allowMissing: true);
        FrameColumns.Validate(this);
        var propensities = Propensities.Span;
        for (var row = 0; row < propensities.Length; row++)
        {
            if (propensities[row] is not (> 0 and < 1))
            {
                throw new InputException(
                    FormattableString.Invariant($"The propensity is {propensities[row]} in row {row + 1}; it must lie strictly between 0 and 1.")
                );
            }
        }
    }
}
