using MathNet.Numerics.Statistics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>
/// A first look by two cheap members: an outline, and quick trees. If the trees find little beyond the outline, the costly members would too.
/// Few rows of symmetric noise get every member regardless, since those can tell the members apart and cost little.
/// </summary>
internal static class Scouting
{
    private const int MostFeaturesForAll = 3;
    private const int LeastRows = 200;
    private const int LeastSymmetricRows = 2500;

    // Noise is skewed if this share of the residuals has one sign.
    private const double SkewedShare = 0.6;

    // What the trees must gain: a t statistic, and a share of the loss. Under skew a small gain is mostly a few rows.
    private const double ClearT = 2.5;
    private const double LeastGain = 0.002;
    private const double LeastSkewedGain = 0.1;

    /// <summary>The scouts' fits if they are enough, and otherwise null.</summary>
    public static MemberFits? Settle(LearningTask task)
    {
        if (task.Features.Columns <= MostFeaturesForAll || task.Rows < LeastRows)
        {
            return null;
        }

        var scouts = new MemberFits(task);
        var isSkewed = !task.IsVariance && IsLopsided(task, scouts.Add([Member.Outline]).Fits[Member.Outline]);
        if (!isSkewed && task.Rows < LeastSymmetricRows)
        {
            return null;
        }

        var trees = task.IsVariance || isSkewed ? Member.QuickTrees : Member.Touched;
        var fits = scouts.Add([Member.Constant, Member.Strata, Member.Outline, Member.QuickTrees, trees]).Fits;
        return fits.TryGetValue(trees, out var rough) && AddsTo(task, fits[Member.Outline], rough, isSkewed ? LeastSkewedGain : LeastGain) ? null : scouts;
    }

    private static bool IsLopsided(LearningTask task, LearnerFit fit)
    {
        ReadOnlySpan<double> targets = task.Targets.Span,
            heldOut = fit.HeldOut.Span;
        var below = 0;
        for (var row = 0; row < targets.Length; row++)
        {
            below += targets[row] < heldOut[row] ? 1 : 0;
        }

        return Math.Max(below, targets.Length - below) > SkewedShare * targets.Length;
    }

    /// <summary>Whether going halfway from the outline to the trees clearly lowers the loss.</summary>
    private static bool AddsTo(LearningTask task, LearnerFit outline, LearnerFit trees, double leastGain)
    {
        ReadOnlySpan<double> targets = task.Targets.Span,
            smooth = outline.HeldOut.Span,
            rough = trees.HeldOut.Span;
        var gains = new double[targets.Length];
        for (var row = 0; row < gains.Length; row++)
        {
            gains[row] = task.Loss(targets[row], smooth[row]) - task.Loss(targets[row], (smooth[row] + rough[row]) / 2);
        }

        var (mean, sd) = ArrayStatistics.MeanStandardDeviation(gains);
        return mean > ClearT * sd / Math.Sqrt(gains.Length) && mean > leastGain * task.MeanLoss(smooth);
    }
}
