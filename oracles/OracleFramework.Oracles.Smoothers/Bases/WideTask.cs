using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// With few rows for each feature, a fit that tunes each feature can all but interpolate, and its leave-one-out loss does not show that.
/// Such a fit gets fewer features, and held-out predictions from repeating all of its tuning on folds.
/// </summary>
internal static class WideTask
{
    private const int LeastRowsPerFeature = 6;
    private const int Folds = 5;

    /// <summary>Calls <paramref name="fit"/> with a task and the features to use, at most <paramref name="mostFeatures"/>.</summary>
    public static LearnerFit Fit(LearningTask task, int mostFeatures, Func<LearningTask, int[], LearnerFit> fit)
    {
        LearnerFit Screened(LearningTask rows) =>
            fit(rows, FeatureScreen.Strongest(rows.Head(20_000), Math.Min(mostFeatures, Math.Max(3, rows.Rows / 3))));
        var whole = Screened(task);
        return task.Features.Columns <= 2 || task.Rows >= LeastRowsPerFeature * task.Features.Columns
            ? whole
            : new LearnerFit(whole.Regressor, whole.Description, () => task.CrossFit(Folds, rows => Screened(rows).Regressor))
            {
                NeverNegative = true,
            };
    }
}
