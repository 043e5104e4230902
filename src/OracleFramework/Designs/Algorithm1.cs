using System.Numerics.Tensors;

namespace OracleFramework.Designs;

/// <summary>The design without covariates: a batch's shares follow the arms' sample sds, and exactly that many units get each arm.</summary>
internal sealed class Algorithm1(Design design) : IAlgorithm
{
    public int Groups => 1;

    public BatchPolicy Learn(int batch, Trial history, RunContext context)
    {
        var (observed, floor) = (design.Adapts(batch) ? Observed(history, design.LearnsFrom(batch)) : null, design.FloorOf(batch));
        var shares =
            !design.IsPlain ? Costed(observed, batch, context)
            : observed is null ? Uninformed(floor).Shares
            : Shares(observed, floor).Shares;
        var counts = ExactCounts.Rounded(shares, design.SizeOf(batch), design.Options.Floor ?? 0);
        return BatchPolicy.WithCounts(batch, design.PlacesOf(batch), counts, design.History);
    }

    public LearnedAllocation LearnShares(Trial own, double floor, RunContext context) => LearnedAllocation.Fixed(Shares(own, floor).Shares, floor);

    public IAllocation LearnGroup(Trial own, double floor, RunContext context) => Shares(own, floor);

    private static Trial Observed(Trial history, Range places)
    {
        var rows = new Trial
        {
            ArmCount = history.ArmCount,
            Arms = history.Arms[places],
            Outcomes = history.Outcomes[places],
        };
        return TensorPrimitives.IsNaNAny(rows.Outcomes.Span) ? rows.Take(rows.ObservedRows()) : rows;
    }

    private FixedAllocation Uninformed(double floor) => new(Shrinkage.Uninformed(design.Arms, floor).CentralShares());

    private double[] Costed(Trial? observed, int batch, RunContext context)
    {
        var floor = design.FloorOf(batch);
        var belief = observed is { Rows: > ExactCounts.LeastInArm }
            ? HistoryVote.Of(ProfileFit.WithoutShape(LearnShares(observed, floor, context), observed), observed, design.History, context)
            : NoiseBelief.Untested(design.Arms, design.History);
        var shares = ArmColumns.Zeros(design.Arms, 1);
        new CostedAllocation(belief, design.Costs, floor, Budget: null).Allocate(Covariates.None(1), shares, context);
        return shares.Sums();
    }

    private FixedAllocation Shares(Trial observed, double floor)
    {
        var moments = ArmMoments.Of(observed);
        if (Array.Exists(moments, arm => arm.Count < ExactCounts.LeastInArm))
        {
            return Uninformed(floor);
        }

        var shrinkage =
            design.Options.Shrink == true ? ShrinkageFit.WithoutCovariates(Noise(observed, moments), floor) : Shrinkage.None(design.Arms, floor);
        return new FixedAllocation(shrinkage.Shares(Array.ConvertAll(moments, arm => arm.Sd)));
    }

    private static ArmNoise[] Noise(Trial observed, Moments[] moments)
    {
        var noise = new ArmNoise[moments.Length];
        for (var arm = 0; arm < noise.Length; arm++)
        {
            noise[arm] = ArmNoise.AboutMean(arm, moments[arm], observed.Arms.Span, observed.Outcomes.Span);
        }

        return noise;
    }
}
