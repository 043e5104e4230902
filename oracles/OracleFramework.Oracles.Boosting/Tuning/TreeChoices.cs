using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>The settings that the user fixed. The null ones are left to the data.</summary>
internal sealed record TreeChoices(TreeMethod Method)
{
    private const double WeightedDetail = 2.5;

    public int? Trees { get; init; }

    public int? Leaves { get; init; }

    public int? MinLeaf { get; init; }

    public double? LearningRate { get; init; }

    public bool SizeIsFixed => Trees is not null && Leaves is not null;

    /// <summary>Where tuning starts. Squared residuals are far noisier than outcomes, so they get smaller trees with fuller leaves.</summary>
    public TreeSettings Start(LearningTask task)
    {
        var root = Math.Sqrt(task.Rows);

        // With precision weights, a few quiet rows can show fine detail.
        var detail = task.Weights.IsEmpty ? 1 : WeightedDetail;
        var minLeaf = MinLeaf ?? (int)(task.IsVariance ? Math.Clamp(root, 3, 200) : Math.Clamp(root / 2 / detail, 2, 20));

        // On few rows, fine bins mostly offer more ways to fit noise.
        var bins = SizeIsFixed && !task.IsVariance ? 255 : (int)Math.Clamp(1.5 * detail * root, 16, 255);
        if (Method == TreeMethod.FastForest)
        {
            return new TreeSettings(
                Method,
                Trees ?? 30,
                Leaves ?? (task.IsVariance ? 4 : 16),
                MinLeaf ?? (task.IsVariance ? minLeaf : Math.Min(minLeaf, 5))
            )
            {
                Bins = bins,
            };
        }

        var isSmall = task.Rows < TreeSearch.SmallRows;
        return new TreeSettings(
            Method,
            Trees ?? (task.IsVariance ? 30 : 60) * (isSmall ? 1 : 3),
            Leaves ?? (task.IsVariance || task.Features.Columns == 1 ? 2 : 4),
            minLeaf
        )
        {
            LearningRate = LearningRate ?? (isSmall && Trees is null ? 0.15 : 0.1),
            Bins = bins,
            RowShare = SizeIsFixed ? 1 : 0.6,
        };
    }
}
