using System.Runtime.CompilerServices;

namespace OracleFramework.Estimation;

/// <summary>Random folds that do not depend on the order of the rows.</summary>
internal static class Folds
{
    /// <summary>Deals the units of each arm, or whole clusters and small blocks, evenly into folds numbered from 1.</summary>
    public static int[] Deal(Trial trial, int folds, RandomSource random)
    {
        var sorted = ByContent(trial);
        var links = Partition.Linked(trial, Predictors.SmallBlocks(trial));
        int[][]? clusters = links is null ? null : [.. sorted.GroupBy(row => links[row]).Select(cluster => cluster.ToArray())];
        var order = random.Permutation(clusters?.Length ?? trial.Rows);
        var foldOfRow = new int[trial.Rows];
        var dealt = 0;
        foreach (var arm in Arm.ControlLast(trial.ArmCount).Append(Arm.NotEnrolled))
        {
            foreach (var unit in order)
            {
                ReadOnlySpan<int> rows = clusters is null ? [sorted[unit]] : clusters[unit];
                if (trial.Arms.Span[rows[0]] == arm)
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

    private static int[] ByContent(Trial trial)
    {
        var columns = (trial.Covariates?.Columns ?? []).OrderBy(column => column.Name, StringComparer.Ordinal);
        double[][] keys = [trial.Outcomes.ToArray(), Array.ConvertAll(trial.Arms.ToArray(), arm => (double)arm), .. columns.Select(SortKeys)];
        var rows = Spans.AllRows(trial.Rows);
        rows.AsSpan().Sort(new ByKeys(keys));
        return rows;
    }

    /// <summary>A number as it is, and a level as its place in ordinal order, after any that is missing.</summary>
    private static double[] SortKeys(CovariateColumn column)
    {
        if (!column.IsText)
        {
            return column.Numbers.ToArray();
        }

        string[] levels = [.. column.Levels.Order(StringComparer.Ordinal)];
        int[] places = [.. column.Levels.Select(level => Array.BinarySearch(levels, level, StringComparer.Ordinal))];
        return Array.ConvertAll(column.Codes.ToArray(), code => code < 0 ? -1.0 : places[code]);
    }

    private sealed class ByKeys(double[][] keys) : IComparer<int>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Compare(int a, int b)
        {
            foreach (var key in keys)
            {
                if (key[a].CompareTo(key[b]) is var order and not 0)
                {
                    return order;
                }
            }

            return 0;
        }
    }
}
