namespace OracleFramework.Estimation;

/// <summary>Signs that the arms were not drawn with the stated, or assumed, probabilities. Clustered trials are not checked.</summary>
internal static class RandomizationChecks
{
    private const double SurprisingCount = 4;

    // Higher, since many columns and levels are tried.
    private const double SurprisingImbalance = 5;
    private const double LeastLevelVariance = 5;

    /// <summary>A warning if the number treated is far from what known propensities predict.</summary>
    public static IEnumerable<string> OfCount(TrialData data)
    {
        var (expected, variance, treated) = (0.0, 0.0, data.Treated.Span.Count(true));
        foreach (var propensity in data.Propensities.Span)
        {
            (expected, variance) = (expected + propensity, variance + (propensity * (1 - propensity)));
        }

        return data.Propensities.IsEmpty || !data.Clusters.IsEmpty || Math.Abs(treated - expected) <= SurprisingCount * Math.Sqrt(variance)
            ? []
            :
            [
                FormattableString.Invariant(
                    $"{treated} units are treated where the given propensity predicts {expected:0}. Check that it is the probability of the treated arm, and that no rows were lost."
                ),
            ];
    }

    /// <summary>A warning if a covariate or the subgroup predicts the arm beyond the propensities, which the data must have.</summary>
    public static IEnumerable<string> OfBalance(TrialData data)
    {
        IEnumerable<CovariateColumn> columns = data.Clusters.IsEmpty
            ? [.. data.Covariates?.Columns ?? [], .. data.Subgroups is { } by ? [by] : Array.Empty<CovariateColumn>()]
            : [];
        string[] names = [.. columns.Where(column => Imbalance(data, column) > SurprisingImbalance).Select(column => $"'{column.Name}'").Distinct()];
        return names.Length == 0
            ? []
            :
            [
                $"The arms differ in {string.Join(", ", names)} far more than chance allows, so the propensity looks wrong or rows were lost selectively. "
                    + "The result may be biased; give each unit's real probability as a column.",
            ];
    }

    /// <summary>The z statistic of Σ (W − e)·x, for a centred number or for the most unbalanced level.</summary>
    private static double Imbalance(TrialData data, CovariateColumn column)
    {
        ReadOnlySpan<double> numbers = column.Numbers.Span,
            propensities = data.Propensities.Span;
        ReadOnlySpan<int> codes = column.Codes.Span;
        var treated = data.Treated.Span;
        var centre = Moments.Of(Array.FindAll(numbers.ToArray(), value => !double.IsNaN(value))).Mean;
        double[] sums = new double[column.Levels.Count + 1],
            variances = new double[sums.Length];
        for (var row = 0; row < treated.Length; row++)
        {
            var (level, value) = column.IsText ? (codes[row] + 1, 1) : (0, double.IsNaN(numbers[row]) ? 0 : numbers[row] - centre);
            var term = ((treated[row] ? 1 : 0) - propensities[row]) * value;

            // A number is judged by its observed squares, so that one far value raises no alarm.
            (sums[level], variances[level]) = (
                sums[level] + term,
                variances[level] + (column.IsText ? propensities[row] * (1 - propensities[row]) : term * term)
            );
        }

        return sums.Zip(variances, (sum, variance) => variance > (column.IsText ? LeastLevelVariance : 0) ? Math.Abs(sum) / Math.Sqrt(variance) : 0)
            .Max();
    }
}
