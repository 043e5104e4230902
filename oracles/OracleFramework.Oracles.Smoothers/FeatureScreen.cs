using MathNet.Numerics.Statistics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Bounds a cost that grows with the square of the number of features.</summary>
internal static class FeatureScreen
{
    /// <summary>Every feature, or if there are more than <paramref name="most"/>, those most correlated with the target.</summary>
    public static int[] Strongest(LearningTask task, int most)
    {
        var (all, targets) = (Enumerable.Range(0, task.Features.Columns), task.Targets.ToArray());

        // Single precision, so that round-off does not choose between two levels of one category.
        return task.Features.Columns <= most
            ? [.. all]
            : [.. all.OrderByDescending(j => (float)Math.Abs(Correlation.Pearson(task.Features.Column(j), targets))).Take(most).Order()];
    }
}
