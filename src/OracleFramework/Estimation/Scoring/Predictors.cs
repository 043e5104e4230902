namespace OracleFramework.Estimation;

/// <summary>What the design itself knows of a unit, as covariates for the models.</summary>
internal static class Predictors
{
    // A block treats a fixed count, so its other rows reveal a unit's arm. In a block this large one unit barely moves a fit.
    private const int LeastLargeBlock = 50;

    // More blocks than this are better left out of the model, and kept whole, than given a feature each.
    private const int MostLargeBlocks = 20;

    private const int ChanceDecimals = 12;

    /// <summary>The blocks that must not be split between folds.</summary>
    public static int[][] SmallBlocks(Trial trial) => Array.FindAll(Partition.ByLabel(trial.Blocks.Span), rows => IsSmall(rows, trial));

    /// <summary>Each arm's probability, if it varies. Without a frame the control's follows from the others.</summary>
    public static IEnumerable<CovariateColumn> Probabilities(Trial trial) =>
        (trial.HasFrame ? trial.TreatedArmsByName.Append(Arm.Control) : trial.TreatedArmsByName)
            .Select(arm => Chance(Unused($"(chance of {Arm.Name(arm)})", trial), trial.Probabilities![arm].ToArray()))
            .Where(column => column.Count > 0 && column.Numbers.Span.ContainsAnyExcept(column.Numbers.Span[0]));

    /// <summary>Probabilities without their round-off, which a model that goes by ranks would take for real differences.</summary>
    public static CovariateColumn Chance(string name, double[] probabilities) =>
        CovariateColumn.Numeric(name, Array.ConvertAll(probabilities, probability => Math.Round(probability, ChanceDecimals)));

    /// <summary>The sampling weights, if there are any.</summary>
    public static IEnumerable<CovariateColumn> Weights(Trial trial) =>
        trial.Weights.IsEmpty ? [] : [CovariateColumn.Numeric(Unused("(weight)", trial), trial.Weights)];

    /// <summary>A category for each large block, if there are any to tell apart.</summary>
    public static IEnumerable<CovariateColumn> LargeBlocks(Trial trial)
    {
        var large = Array.FindAll(Partition.ByLabel(trial.Blocks.Span), rows => !IsSmall(rows, trial) && rows.Length < trial.Rows);
        var codes = new int[trial.Rows];
        foreach (var (index, rows) in large.Index())
        {
            Array.ForEach(rows, row => codes[row] = index + 1);
        }

        string[] levels = [.. Enumerable.Range(0, large.Length + 1).Select(code => $"block {code}")];
        return large.Length == 0 ? [] : [CovariateColumn.Text(Unused("(block)", trial), codes, levels).Exact()];
    }

    private static bool IsSmall(int[] block, Trial trial) => block.Length < Math.Max(LeastLargeBlock, trial.Rows / MostLargeBlocks);

    private static string Unused(string name, Trial trial) => trial.Covariates?.UnusedName(name) ?? name;
}
