namespace OracleFramework.Designs;

/// <summary>The columns of a trial that is run in memory. A study reuses one for many replications.</summary>
internal sealed class TrialLog(int armCount, int n)
{
    private readonly int[] _groups = new int[n];
    private readonly int[] _batches = new int[n];
    private bool _hasGroups;
    private bool _hasFrame;

    public Covariates Units { get; set; } = Covariates.None(n);

    public int[] Arms { get; } = new int[n];

    public double[] Outcomes { get; } = new double[n];

    public ArmColumns Probabilities { get; } = ArmColumns.Zeros(armCount, n);

    /// <summary>Labels a batch's places with its number and their groups.</summary>
    public void Open(BatchPolicy policy)
    {
        _batches.AsSpan(policy.Start, policy.Size).Fill(policy.Batch);
        (_hasGroups, _hasFrame) = (policy.HasGroups, policy.HasFrame);
        for (var place = policy.Start; _hasGroups && place < policy.End; place++)
        {
            _groups[place] = policy.GroupOf(place);
        }
    }

    /// <summary>Draws the arms of a whole batch of <see cref="Units"/>.</summary>
    public void Draw(BatchPolicy policy, Lottery lottery, long replication, RunContext? context)
    {
        var (start, size) = (policy.Start, policy.Size);
        policy.Draw(Units.Slice(start, size), lottery, replication, Probabilities.Slice(start, size), Arms.AsSpan(start, size), context);
    }

    /// <summary>Has the outcomes of some places written, under their arms. A candidate who was not enrolled gets none.</summary>
    public void Observe(int start, int count, Action<ReadOnlySpan<int>, Span<double>> write)
    {
        var arms = Arms.AsSpan(start, count);
        var outcomes = Outcomes.AsSpan(start, count);
        write(_hasFrame ? Array.ConvertAll(arms.ToArray(), arm => Math.Max(arm, Arm.Control)) : arms, outcomes);
        for (var row = 0; _hasFrame && row < count; row++)
        {
            outcomes[row] = arms[row] == Arm.NotEnrolled ? double.NaN : outcomes[row];
        }
    }

    /// <summary>A view of the units before a position. A design without groups does not look at covariates, so it is shown none.</summary>
    public Trial Before(int position) =>
        new()
        {
            ArmCount = armCount,
            HasFrame = _hasFrame,
            Arms = Arms.AsMemory(0, position),
            Outcomes = Outcomes.AsMemory(0, position),
            Probabilities = Probabilities.Slice(0, position),
            Batches = _batches.AsMemory(0, position),
            Groups = _hasGroups ? _groups.AsMemory(0, position) : default,
            Covariates = _hasGroups ? Units.Slice(0, position) : null,
        };
}
