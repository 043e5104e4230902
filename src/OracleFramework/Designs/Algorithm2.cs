using OracleFramework.Oracles;

namespace OracleFramework.Designs;

/// <summary>The design with covariates: each of two groups learns σ̂(x) from its own units alone, and has its own draws and budget.</summary>
internal sealed class Algorithm2(Design design, IOracle? oracle) : IAlgorithm
{
    public int Groups => GroupSplit.Groups;

    public BatchPolicy Learn(int batch, Trial history, RunContext context)
    {
        var split = SplitOf(history);
        var groups = new (IAllocation Allocation, string Description)[Groups];
        context.For(Groups, index =>
            groups[index] = PolicyOf(index + 1, batch, history, split, context.Child("policy", (Groups * batch) + index, Groups))
        );
        IRandomizer randomizer = design.HasFrame ? new DependentRounding(split, design.StartOf(batch)) : IndependentDraws.Instance;
        return new BatchPolicy(batch, design.PlacesOf(batch), Array.ConvertAll(groups, group => group.Allocation), randomizer)
        {
            Arms = design.Arms,
            Split = split,
            HasFrame = design.HasFrame,
            History = design.History,
            Notes = [.. groups.Select((group, index) => $"Group {index + 1}: {group.Description}.")],
        };
    }

    public LearnedAllocation LearnShares(Trial own, double floor, RunContext context) => ShareFit.Of(own, floor, design.Options, oracle!, context);

    public IAllocation LearnGroup(Trial own, double floor, RunContext context) =>
        design.HasFrame ? Belief(own, floor, context) : LearnShares(own, floor, context);

    /// <summary>A history that took strict turns goes on with them, since another split would hand one group's outcomes to the other.</summary>
    private GroupSplit SplitOf(Trial history)
    {
        var (own, turns) = (new GroupSplit(design.Options.StrictTurns), new GroupSplit(StrictTurns: true));
        return turns.Gives(history.Groups.Span) && !own.Gives(history.Groups.Span) ? turns : own;
    }

    private Trial OwnRows(Trial history, int batch, GroupSplit split, int group)
    {
        var (first, end) = (design.LearnsFrom(batch).Start.Value, design.StartOf(batch));
        return history.Take(Spans.RowsWhere(end, row => row >= first && split.GroupOf(row) == group && history.IsObserved(row)));
    }

    private (IAllocation Allocation, string Description) PolicyOf(int group, int batch, Trial history, GroupSplit split, RunContext context)
    {
        var (own, floor) = (design.Adapts(batch) ? OwnRows(history, batch, split, group) : null, design.FloorOf(batch));
        if (design.IsPlain)
        {
            var shares = own is null ? LearnedAllocation.Uninformed(design.Arms, floor) : LearnShares(own, floor, context);
            return (shares, shares.Description);
        }

        var belief = own is null ? NoiseBelief.Untested(design.Arms, floor < design.EvenShare ? design.History : null) : Belief(own, floor, context);
        var budget = design.HasFrame ? BudgetOf(group, batch, history, split) : (decimal?)null;
        return (new CostedAllocation(belief, design.Costs, floor, budget) { HasEqualArms = design.HasEqualArms }, belief.Describe(design));
    }

    private NoiseBelief Belief(Trial own, double floor, RunContext context)
    {
        if (own.CountByArm(Spans.AllRows(own.Rows)).Min() < ExactCounts.LeastInArm)
        {
            return NoiseBelief.Untested(design.Arms, design.History);
        }

        var shares = design.HasEqualArms ? LearnedAllocation.Uninformed(design.Arms, design.EvenShare) : LearnShares(own, floor, context);
        return design.HasFrame || design.History is not null
            ? HistoryVote.Of(ProfileFit.Of(shares, own, design, oracle!, context.Child("all arms", 0)), own, design.History, context)
            : new NoiseBelief(new NoiseProfile(shares));
    }

    /// <summary>A group's share of the budget follows its candidates so far, and it keeps what rounding left of its earlier batches.</summary>
    private decimal BudgetOf(int group, int batch, Trial history, GroupSplit split)
    {
        var (start, end) = (design.StartOf(batch), design.PlacesOf(batch).End.Value);
        var candidates = Spans.RowsWhere(end, row => split.GroupOf(row) == group);
        var earlier = history.Probabilities!.Take(Array.FindAll(candidates, row => row < start));
        var spent = design.Costs.Total(earlier.Sums().Select(units => (int)Math.Round(units)));
        return (design.ExactBudget * candidates.Length / design.Places) - spent;
    }
}
