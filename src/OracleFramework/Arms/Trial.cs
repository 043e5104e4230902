namespace OracleFramework;

/// <summary>A trial with any number of arms, a row for each unit. <see cref="TrialData"/> is its public form, and says what the columns mean.</summary>
internal sealed record Trial
{
    public required int ArmCount { get; init; }

    public IReadOnlyList<string>? ArmNames { get; init; }

    /// <summary>Each unit's arm, or <see cref="Arm.NotEnrolled"/>.</summary>
    public required ReadOnlyMemory<int> Arms { get; init; }

    /// <summary>NaN where there is none.</summary>
    public required ReadOnlyMemory<double> Outcomes { get; init; }

    public CovariateColumn? Per { get; init; }

    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>Each unit's probability of each arm; null while they are unknown.</summary>
    public ArmColumns? Probabilities { get; init; }

    /// <summary>Whether the rows are a frame's candidates, whose probabilities leave a chance of not being enrolled.</summary>
    public bool HasFrame { get; init; }

    public Covariates? Covariates { get; init; }

    public ReadOnlyMemory<int> Groups { get; init; }

    public ReadOnlyMemory<int> Batches { get; init; }

    public ReadOnlyMemory<int> Clusters { get; init; }

    public ReadOnlyMemory<int> Blocks { get; init; }

    public CovariateColumn? Subgroups { get; init; }

    public int Rows => Arms.Length;

    public bool HasCovariates => Covariates is { Columns.Count: > 0 };

    public bool IsClustered => !Clusters.IsEmpty;

    /// <summary>Whether any row lacks an outcome, enrolled or not.</summary>
    public bool HasGaps => Outcomes.Span.HasNaN();

    /// <summary>Whether an enrolled unit lacks an outcome.</summary>
    public bool HasLoss => HasFrame ? Outcomes.Span.Count(double.NaN) > Arms.Span.Count(Arm.NotEnrolled) : HasGaps;

    public IEnumerable<int> TreatedArms => Enumerable.Range(Arm.Control + 1, ArmCount - 1);

    /// <summary>The order for seeds and fits, so that they do not depend on how the arms were listed. Shorter names come first, as numbers do.</summary>
    public IEnumerable<int> TreatedArmsByName => TreatedArms.OrderBy(arm => LabelOf(arm).Length).ThenBy(LabelOf, StringComparer.Ordinal);

    /// <summary>The arms whose draws a check tests. Of two, one says all; of more, a fault may show in the control alone.</summary>
    public int[] CheckedArms => ArmCount == Arm.Two ? [Arm.Treated] : Spans.AllRows(ArmCount);

    public string LabelOf(int arm) => Arm.Label(arm, ArmNames);

    /// <summary>An arm as a message calls it: by its role among two, and by its name among more.</summary>
    public string NameOf(int arm) => ArmCount == Arm.Two ? Arm.Name(arm) : $"'{Wording.Words.Name(LabelOf(arm))}'";

    public double WeightOf(int row) => Weights.IsEmpty ? 1 : Weights.Span[row];

    public bool IsObserved(int row) => !double.IsNaN(Outcomes.Span[row]);

    /// <summary>The probability that an enrolled unit had of the arm it got.</summary>
    public double OwnProbability(int row) => Probabilities![Arms.Span[row], row];

    public int[] RowsOf(int arm) => Arms.Span.RowsEqualTo(arm);

    public int[] EnrolledRows() => Spans.RowsWhere(Rows, row => Arms.Span[row] != Arm.NotEnrolled);

    /// <summary>The enrolled units as an ordinary trial, with their probabilities given that they are enrolled.</summary>
    public Trial Enrolled()
    {
        if (!HasFrame)
        {
            return this;
        }

        var enrolled = Take(EnrolledRows());
        return enrolled with { Probabilities = enrolled.Probabilities!.AsShares(), HasFrame = false };
    }

    public int[] ObservedRows() => Spans.RowsWhere(Rows, IsObserved);

    public int[] ObservedRowsOf(int arm) => HasGaps ? Array.FindAll(RowsOf(arm), IsObserved) : RowsOf(arm);

    public int LostIn(int arm) => RowsOf(arm).Count(row => !IsObserved(row));

    public ReadOnlySpan<double> ObservedOutcomes() => HasGaps ? Outcomes.Span.Gather(ObservedRows()) : Outcomes.Span;

    public int[] CountByArm(int[] rows)
    {
        var arms = Arms.Span;
        var counts = new int[ArmCount];
        foreach (var row in rows)
        {
            counts[arms[row]]++;
        }

        return counts;
    }

    /// <summary>How many of some rows have an outcome in each arm; with clusters, how many clusters do.</summary>
    public int[] ObservedUnitsByArm(int[] rows)
    {
        var observed = Array.FindAll(rows, IsObserved);
        return CountByArm(IsClustered ? [.. observed.DistinctBy(row => (Clusters.Span[row], Arms.Span[row]))] : observed);
    }

    /// <summary>The rows of a cluster share one draw, so a test of the draws takes one of them. Without clusters these are all the rows, or an arm's.</summary>
    public int[] OneRowOfEachCluster(int? arm = null)
    {
        var rows = arm is { } own ? RowsOf(own) : Spans.AllRows(Rows);
        return IsClustered ? [.. rows.DistinctBy(row => Clusters.Span[row])] : rows;
    }

    public Trial IndependentUnits() => IsClustered ? Take(OneRowOfEachCluster()) : this;

    public void RequireTwoInEachArm()
    {
        var counts = ObservedUnitsByArm(Spans.AllRows(Rows));
        foreach (var arm in Arm.ControlLast(ArmCount).Where(arm => counts[arm] < 2))
        {
            var has = $"{counts[arm]} {(IsClustered ? "cluster(s)" : "unit(s)")} with an outcome";
            throw new InputException($"Not estimable: the {NameOf(arm)} arm has {has}, and a standard error needs at least two in each arm.");
        }
    }

    public Covariates CovariatesOf(ReadOnlySpan<int> rows) => Covariates?.Take(rows) ?? Covariates.None(rows.Length);

    public Trial Take(ReadOnlySpan<int> rows) =>
        new()
        {
            ArmCount = ArmCount,
            ArmNames = ArmNames,
            HasFrame = HasFrame,
            Arms = Arms.Span.Gather(rows),
            Outcomes = Outcomes.Span.Gather(rows),
            Per = Per?.Take(rows),
            Weights = Weights.IsEmpty ? null : Weights.Span.Gather(rows),
            Probabilities = Probabilities?.Take(rows),
            Covariates = Covariates?.Take(rows),
            Groups = TakeLabels(Groups, rows),
            Batches = TakeLabels(Batches, rows),
            Clusters = TakeLabels(Clusters, rows),
            Blocks = TakeLabels(Blocks, rows),
            Subgroups = Subgroups?.Take(rows),
        };

    private static int[]? TakeLabels(ReadOnlyMemory<int> labels, ReadOnlySpan<int> rows) => labels.IsEmpty ? null : labels.Span.Gather(rows);
}
