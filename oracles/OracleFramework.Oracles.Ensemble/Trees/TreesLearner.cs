using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary><see cref="BoostedTrees"/> at the better of a shallow and a deep tree size.</summary>
internal sealed class TreesLearner(int? fixedRounds, int? fixedDepth, double? fixedRate) : ILearner
{
    public LearnerFit Fit(LearningTask task)
    {
        var features = new BinnedFeatures(task.Features, task.Context);
        BoostingPlan[] plans = fixedDepth is { } depth
            ? [BoostingPlan.Deep(task) with { Depth = depth }]
            : [BoostingPlan.Shallow, BoostingPlan.Deep(task)];
        return plans
            .Select(plan => BoostedTrees.Fit(task, features, plan with { LearningRate = fixedRate ?? plan.LearningRate, Rounds = fixedRounds }))
            .MinBy(fit => task.MeanLoss(fit.HeldOut.Span))!;
    }
}
