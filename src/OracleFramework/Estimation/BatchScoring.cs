namespace OracleFramework.Estimation;

/// <summary>Scores for a trial without covariates: each batch's own arm means and treated share.</summary>
internal static class BatchScoring
{
    private const double LeastShareKept = 0.9;

    /// <summary>The rows in batches that have two outcomes in each arm. Others have no standard error, and are reported.</summary>
    public static int[] UsableRows(TrialData data, List<string> warnings)
    {
        var batches = Partition.ByBatch(data).ToLookup(rows => HasTwoInEachArm(data, rows));
        int[] usable = [.. batches[true].SelectMany(rows => rows).Order()];
        var lost = $"{batches[false].Count()} batch(es), with {data.Rows - usable.Length} of the {data.Rows} units, lack two outcomes in each arm";
        if (usable.Length == 0 || (batches[false].Count() > 1 && usable.Length < LeastShareKept * data.Rows))
        {
            throw new InputException($"Not estimable: {lost}. Give the propensity, or leave the batch column out.");
        }

        warnings.AddRange(usable.Length < data.Rows ? [$"{lost} and are left out."] : []);
        return usable;
    }

    public static bool HasTwoInEachArm(TrialData data, int[] rows) =>
        rows.Count(row => data.Treated.Span[row]) is var treated && Math.Min(treated, rows.Length - treated) >= 2;

    public static Scores Score(TrialData data)
    {
        var batches = Partition.ByBatch(data);
        var moments = Array.ConvertAll(batches, rows => ArmMoments.Of(data.Treated.Span.Gather(rows), data.Outcomes.Span.Gather(rows)));
        var batchOfRow = new int[data.Rows];
        for (var batch = 0; batch < batches.Length; batch++)
        {
            Array.ForEach(batches[batch], row => batchOfRow[row] = batch);
        }

        var shares = Array.ConvertAll(batchOfRow, batch => (double)moments[batch].Treated.Count / batches[batch].Length);
        return new Scores(
            data with
            {
                Propensities = shares,
            },
            Array.ConvertAll(batchOfRow, batch => moments[batch].Treated.Mean),
            Array.ConvertAll(batchOfRow, batch => moments[batch].Control.Mean)
        )
        {
            Batches = (moments, batchOfRow),
        };
    }
}
