namespace OracleFramework.Estimation;

/// <summary>Splits rows by a label.</summary>
internal static class Partition
{
    /// <summary>The rows of each label, in rising order of label.</summary>
    public static int[][] ByLabel(ReadOnlySpan<int> labels)
    {
        var parts = new Dictionary<int, List<int>>();
        for (var row = 0; row < labels.Length; row++)
        {
            if (!parts.TryGetValue(labels[row], out var rows))
            {
                parts[labels[row]] = rows = [];
            }

            rows.Add(row);
        }

        return [.. parts.OrderBy(part => part.Key).Select(part => part.Value.ToArray())];
    }

    /// <summary>The rows of each batch; all rows as one batch if there are no batch numbers.</summary>
    public static int[][] ByBatch(TrialData data) =>
        data.Batches.IsEmpty
            ?
            [
                [.. Enumerable.Range(0, data.Rows)],
            ]
            : ByLabel(data.Batches.Span);

    /// <summary>Deals the units, or whole clusters, of each arm evenly into random folds that do not depend on the order of the rows.</summary>
    public static int[] IntoFolds(TrialData data, int folds, RandomSource random)
    {
        var sorted = ByContent(data);
        int[][]? clusters = data.Clusters.IsEmpty ? null : [.. sorted.GroupBy(row => data.Clusters.Span[row]).Select(cluster => cluster.ToArray())];
        var order = random.Permutation(clusters?.Length ?? data.Rows);
        var foldOfRow = new int[data.Rows];
        var dealt = 0;
        foreach (var arm in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var unit in order)
            {
                ReadOnlySpan<int> rows = clusters is null ? [sorted[unit]] : clusters[unit];
                if (data.Treated.Span[rows[0]] == arm)
                {
                    foreach (var row in rows)
                    {
                        foldOfRow[row] = (dealt % folds) + 1;
                    }

                    dealt++;
                }
            }
        }

        return foldOfRow;
    }

    private static int[] ByContent(TrialData data)
    {
        var (outcomes, treated) = (data.Outcomes.ToArray(), data.Treated.ToArray());
        CovariateColumn[] columns = [.. (data.Covariates?.Columns ?? []).OrderBy(column => column.Name, StringComparer.Ordinal)];
        static string? Level(CovariateColumn column, int row) => column.IsMissing(row) ? null : column.Levels[column.Codes.Span[row]];
        int[] rows = [.. Enumerable.Range(0, data.Rows)];
        rows.AsSpan()
            .Sort(
                (a, b) =>
                {
                    var order = (outcomes[a], treated[a]).CompareTo((outcomes[b], treated[b]));
                    for (var j = 0; order == 0 && j < columns.Length; j++)
                    {
                        order = columns[j].IsText
                            ? string.CompareOrdinal(Level(columns[j], a), Level(columns[j], b))
                            : columns[j].Numbers.Span[a].CompareTo(columns[j].Numbers.Span[b]);
                    }

                    return order;
                }
            );
        return rows;
    }
}
