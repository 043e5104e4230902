using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary><see cref="BoostedTrees"/> at the better of a shallow and a deep tree size.</summary>
internal sealed class TreesLearner(int? fixedRounds, int? fixedDepth, double? fixedRate) : ILearner
{
    public static int ShallowDepth => 2;

    public static int DeepDepth(LearningTask task) => (task.IsVariance ? 4 : 5) + (task.Rows > 10_000 ? 1 : 0) + (task.Rows > 100_000 ? 1 : 0);

    public static double Rate(int depth) => depth <= ShallowDepth ? 0.2 : 0.12;

    public LearnerFit Fit(LearningTask task)
    {
        var features = new BinnedFeatures(task.Features, task.Context);
        int[] depths = fixedDepth is { } given ? [given] : [ShallowDepth, DeepDepth(task)];
        return depths.Select(depth => BoostedTrees.Fit(task, features, depth, fixedRate ?? Rate(depth), fixedRounds)).MinBy(fit => task.MeanLoss(fit.HeldOut.Span))!;
    }
}
