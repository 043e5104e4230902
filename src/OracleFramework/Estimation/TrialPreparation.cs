namespace OracleFramework.Estimation;

/// <summary>Turns a trial as given into one that can be scored, and says what that took.</summary>
internal static class TrialPreparation
{
    /// <summary>The rows with an outcome. The rest are reported by arm.</summary>
    public static int[] RowsWithOutcome(TrialData data, List<string> warnings)
    {
        var rows = Spans.RowsWhere(data.Rows, row => !double.IsNaN(data.Outcomes.Span[row]));
        if (rows.Length < data.Rows)
        {
            warnings.Add(
                $"{Missing(data, true)} treated and {Missing(data, false)} control unit(s) have no outcome and are left out. "
                    + "The result assumes that, within each arm, being missing is unrelated to the outcome."
            );
        }

        return rows;
    }

    public static int Missing(TrialData data, bool treated) =>
        Enumerable.Range(0, data.Rows).Count(row => data.Treated.Span[row] == treated && double.IsNaN(data.Outcomes.Span[row]));

    /// <summary>A past trial, ready to learn from: checked, with only rows that have an outcome, and with a propensity for each.</summary>
    public static TrialData Complete(TrialData data, List<string> warnings)
    {
        data.Validate();
        var rows = RowsWithOutcome(data, warnings);
        var complete = ResponseRates.Allow(data, warnings).Take(rows);
        RequireTwoInEachArm(complete);
        complete = WithPropensities(complete, warnings);
        warnings.AddRange([.. RandomizationChecks.OfCount(data), .. RandomizationChecks.OfBalance(complete)]);
        return complete;
    }

    public static void RequireTwoInEachArm(TrialData data)
    {
        foreach (var treated in (ReadOnlySpan<bool>)[true, false])
        {
            var count = data.Clusters.IsEmpty ? data.Treated.Span.Count(treated) : Clusters(data, treated);
            if (count < 2)
            {
                var what = data.Clusters.IsEmpty ? "unit(s)" : "cluster(s)";
                throw new InputException(
                    $"Not estimable: the {ArmRows.Name(treated)} arm has {count} {what} with an outcome, and a standard error needs at least two in each arm."
                );
            }
        }
    }

    private static int Clusters(TrialData data, bool treated) =>
        Enumerable.Range(0, data.Rows).Where(row => data.Treated.Span[row] == treated).Select(row => data.Clusters.Span[row]).Distinct().Count();

    /// <summary>Keeps known probabilities as they are; otherwise uses the treated share of each batch.</summary>
    public static TrialData WithPropensities(TrialData data, List<string> warnings)
    {
        if (!data.Propensities.IsEmpty)
        {
            return data;
        }

        var propensities = new double[data.Rows];
        foreach (var rows in Partition.ByBatch(data))
        {
            var share = rows.Average(row => data.Treated.Span[row] ? 1.0 : 0);
            if (share is 0 or 1)
            {
                throw new InputException(
                    $"Not estimable: batch {data.Batches.Span[rows[0]]} has only one arm. Give the propensity, or leave the batch column out."
                );
            }

            Array.ForEach(rows, row => propensities[row] = share);
        }

        warnings.Add(AssumedPropensity(data));
        return data with { Propensities = propensities };
    }

    public static string AssumedPropensity(TrialData data) =>
        data.Batches.IsEmpty
            ? FormattableString.Invariant(
                $"No propensity was given, so the treated share ({(double)data.Treated.Span.Count(true) / data.Rows:0.####}) is used. This assumes a randomized trial with one probability for all units."
            )
            : "No propensity was given, so each batch's treated share is used. This assumes a randomized trial with one probability in each batch.";

    /// <summary>
    /// Whether batch means can be compared directly: all units of a batch had the same probability. With known probabilities,
    /// many batches too small for a standard error are better served by scores than by leaving them out.
    /// </summary>
    public static bool SuitsBatchMeans(TrialData data) =>
        data.Propensities.IsEmpty
        || (
            Partition.ByBatch(data) is var batches
            && batches.All(rows => rows.All(row => data.Propensities.Span[row] == data.Propensities.Span[rows[0]]))
            && batches.Count(rows => !BatchScoring.HasTwoInEachArm(data, rows)) <= 1
        );
}
