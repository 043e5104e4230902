namespace OracleFramework.Designs;

/// <summary>The figures that a policy stores, and the one place where they are composed into its rule.</summary>
/// <param name="Floor">The least probability of any arm.</param>
/// <param name="Loans">The share of the others' variance that each arm borrows.</param>
/// <param name="Centre">Each arm's log-odds against the control when the sds are given no weight.</param>
/// <param name="Weight">How far the sds move a unit from the centre: 0 not at all, 1 all the way.</param>
internal sealed record Shrinkage(double Floor, double[] Loans, double[] Centre, double Weight)
{
    /// <summary>The allocation that the sds would give at full weight.</summary>
    public IAllocationRule Target => new FlooredRule(new BorrowingRule(NeymanRule.Instance, Loans), Floor);

    public IAllocationRule Rule => Weight == 1 ? Target : new FlooredRule(new ShrunkRule(Target, Centre, Weight), Floor);

    /// <summary>Neyman's rule within a floor, as in the paper.</summary>
    public static Shrinkage None(int arms, double floor) => new(floor, new double[arms], new double[arms], Weight: 1);

    /// <summary>The shares that suit equal noise, whatever the sds: 50/50 for two arms, and more for the control of several.</summary>
    public static Shrinkage Uninformed(int arms, double floor)
    {
        var uninformed = None(arms, Math.Max(floor, NeymanRule.TreatedShareIfEqual(arms))) with { Weight = 0 };
        ShrunkRule.LogOdds(NeymanRule.Instance, new double[arms], uninformed.Centre);
        return uninformed;
    }

    /// <summary>The shares that these sds give.</summary>
    public double[] Shares(ReadOnlySpan<double> sds)
    {
        var shares = new double[sds.Length];
        Rule.Allocate(sds, shares);
        return shares;
    }

    /// <summary>The shares when the sds are given no weight.</summary>
    public double[] CentralShares() => (this with { Weight = 0 }).Shares(new double[Centre.Length]);
}
