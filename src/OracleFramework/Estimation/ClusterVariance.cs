namespace OracleFramework.Estimation;

/// <summary>
/// The cluster-robust variance of a mean of scores. A cluster pulls the mean that it is compared with toward itself, so its residual
/// is divided by 1 − its share of that mean, as leaving it out would (CR3). Degrees of freedom come from the effective number of clusters.
/// </summary>
internal static class ClusterVariance
{
    /// <summary>From each row's residual over n, and the number of the mean that the residual was taken from.</summary>
    public static VarianceSum Of(TrialData data, double[] residuals, Func<int, int> meanOfRow)
    {
        var sizes = Enumerable.Range(0, data.Rows).CountBy(meanOfRow).ToDictionary();
        var clusters = Partition.ByLabel(data.Clusters.Span);
        var counts = clusters.SelectMany(rows => rows.Select(meanOfRow).Distinct()).CountBy(mean => mean).ToDictionary();
        double Part(IGrouping<int, int> rows) =>
            rows.Sum(row => residuals[row]) * Math.Sqrt(1 - (1.0 / counts[rows.Key])) / (1 - Share(rows.Count(), sizes[rows.Key]));
        var squares = Array.ConvertAll(clusters, rows => Math.Pow(rows.GroupBy(meanOfRow).Sum(Part), 2));
        var variance = default(VarianceSum);
        var meansPerArm = Math.Max(1, sizes.Count / 2);
        if (clusters.Any(rows => data.Treated.Span.Gather(rows).Distinct().Count() > 1))
        {
            variance.Add(squares.Sum(), Math.Max(1, EffectiveCount(clusters) - meansPerArm));
            return variance;
        }

        foreach (var arm in clusters.Zip(squares).GroupBy(cluster => data.Treated.Span[cluster.First[0]]))
        {
            variance.Add(arm.Sum(cluster => cluster.Second), Math.Max(1, EffectiveCount(arm.Select(cluster => cluster.First)) - meansPerArm));
        }

        return variance;
    }

    /// <summary>(Σm)²/Σm² over the sizes m of an arm's clusters: their number if they are equal, and near 1 if one dwarfs the rest.</summary>
    public static double EffectiveCount(TrialData data, bool treated) =>
        EffectiveCount(Partition.ByLabel(data.Clusters.Span.Gather(data.Treated.Span.RowsEqualTo(treated))));

    private static double EffectiveCount(IEnumerable<int[]> clusters) =>
        Math.Pow(clusters.Sum(rows => rows.Length), 2) / clusters.Sum(rows => (double)rows.Length * rows.Length);

    private static double Share(int rows, int ofRows) =>
        rows < ofRows
            ? (double)rows / ofRows
            : throw new InputException(
                "Not estimable: an arm of a batch is a single cluster, so its noise cannot be measured. Leave the batch column out; for matched pairs, give the pair as the cluster."
            );
}
