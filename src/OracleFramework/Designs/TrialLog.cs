namespace OracleFramework.Designs;

/// <summary>The columns of a trial that is run in memory. A study reuses one for many replications.</summary>
internal sealed class TrialLog(int n)
{
    private readonly int[] _groups = [.. Enumerable.Range(0, n).Select(Design.GroupOf)];
    private readonly int[] _batches = new int[n];
    private bool _grouped;

    public Covariates Units { get; set; } = Covariates.None(n);

    public bool[] Treated { get; } = new bool[n];

    public double[] Outcomes { get; } = new double[n];

    public double[] Propensities { get; } = new double[n];

    public void Open(BatchPolicy policy)
    {
        _batches.AsSpan(policy.Start, policy.Size).Fill(policy.Batch);
        _grouped = policy.TreatedCount is null;
    }

    public void Assign(BatchPolicy policy, ReadOnlySpan<uint> tickets, RunContext? context)
    {
        Open(policy);
        var (start, size) = (policy.Start, policy.Size);
        policy.Assign(tickets, start, 0, Units.Slice(start, size), Treated.AsSpan(start, size), Propensities.AsSpan(start, size), context);
    }

    /// <summary>A view of the units before a position.</summary>
    public TrialData Before(int position) =>
        new()
        {
            Treated = Treated.AsMemory(0, position),
            Outcomes = Outcomes.AsMemory(0, position),
            Propensities = Propensities.AsMemory(0, position),
            Batches = _batches.AsMemory(0, position),
            Groups = _grouped ? _groups.AsMemory(0, position) : default,
            Covariates = _grouped ? Units.Slice(0, position) : null,
        };
}
