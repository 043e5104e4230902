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
    public static int[][] ByBatch(TrialData data) => data.Batches.IsEmpty ? [[.. Enumerable.Range(0, data.Rows)]] : ByLabel(data.Batches.Span);

    /// <summary>Deals the units, or whole clusters, of each arm evenly into random folds.</summary>
    public static int[] IntoFolds(TrialData data, int folds, RandomSource random)
    {
        var clusters = data.Clusters.IsEmpty ? null : ByLabel(data.Clusters.Span);
        var order = random.Permutation(clusters?.Length ?? data.Rows);
        var foldOfRow = new int[data.Rows];
        var dealt = 0;
        foreach (var arm in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var unit in order)
            {
                ReadOnlySpan<int> rows = clusters is null ? [unit] : clusters[unit];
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
}
