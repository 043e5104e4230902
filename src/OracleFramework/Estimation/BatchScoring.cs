namespace OracleFramework.Estimation;

/// <summary>Scores for a trial without covariates: each batch's own arm means and treated share.</summary>
internal static class BatchScoring
{
    /// <summary>The rows in batches that have two outcomes in each arm. Others have no standard error, and are reported.</summary>
    public static int[] UsableRows(TrialData data, List<string> warnings)
    {
        var usable = new List<int>();
        foreach (var rows in Partition.ByBatch(data))
        {
            var treated = rows.Count(row => data.Treated.Span[row]);
            if (Math.Min(treated, rows.Length - treated) >= 2)
            {
                usable.AddRange(rows);
            }
            else
            {
                warnings.Add($"Batch {data.Batches.Span[rows[0]]} has outcomes for {treated} treated and {rows.Length - treated} control unit(s); it needs two of each and is left out.");
            }
        }

        usable.Sort();
        return usable.Count > 0 ? [.. usable] : throw new InputException("Not estimable: no batch has two outcomes in each arm.");
    }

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
        return new Scores(data with { Propensities = shares }, Array.ConvertAll(batchOfRow, batch => moments[batch].Treated.Mean), Array.ConvertAll(batchOfRow, batch => moments[batch].Control.Mean))
        {
            Batches = (moments, batchOfRow),
        };
    }
}
