using MathNet.Numerics.Distributions;

namespace OracleFramework.Experiments.Steps;

/// <summary>Tests that the arms look drawn with the logged probabilities.</summary>
internal static class RandomizationChecks
{
    private const int MostLevels = 10;

    public static ArmCheck Arms(TrialData trial, BatchStatus[] batches, bool exactCounts)
    {
        var (expected, variance) = (0.0, 0.0);
        for (var row = 0; row < trial.Rows; row++)
        {
            // A batch that treats an exact number draws without replacement, so its count is hypergeometric.
            var (propensity, batch) = (trial.Propensities.Span[row], batches[trial.Batches.Span[row] - 1]);
            expected += propensity;
            variance += propensity * (1 - propensity) * (exactCounts ? (batch.Size - batch.Assigned) / (batch.Size - 1.0) : 1);
        }

        var treated = trial.Treated.Span.Count(true);
        return new ArmCheck
        {
            Treated = treated,
            Expected = expected,
            Sd = Math.Sqrt(variance),
            PValue = TwoSided(Math.Max(0, Math.Abs(treated - expected) - 0.5), variance),
        };
    }

    public static IEnumerable<CovariateBalance> Balance(TrialData trial) =>
        from column in trial.Covariates?.Columns ?? []
        from feature in Features(column)
        let balance = Compare(trial, feature.Value)
        where balance is not null
        select balance with
        {
            Covariate = column.Name,
            Level = feature.Level,
        };

    private static IEnumerable<(string? Level, Func<int, double> Value)> Features(CovariateColumn column)
    {
        if (!column.IsText)
        {
            yield return (null, row => column.Numbers.Span[row]);
        }

        var common = column.Codes.ToArray().Where(code => code >= 0).CountBy(code => code).OrderByDescending(level => level.Value).Take(MostLevels);
        foreach (var code in common.Select(level => level.Key).OrderBy(code => column.Levels[code], StringComparer.Ordinal))
        {
            yield return (column.Labels[code], row => column.Codes.Span[row] == code ? 1 : 0);
        }

        if (Enumerable.Range(0, column.Count).Any(column.IsMissing))
        {
            yield return ("(missing)", row => column.IsMissing(row) ? 1 : 0);
        }
    }

    /// <summary>Σ (W/e − (1 − W)/(1 − e))(x − x̄) has mean 0 and variance Σ (x − x̄)²/(e(1 − e)). Null while an arm has no value.</summary>
    private static CovariateBalance? Compare(TrialData trial, Func<int, double> valueAt)
    {
        var (count, mean) = (0, 0.0);
        for (var row = 0; row < trial.Rows; row++)
        {
            var value = valueAt(row);
            mean += double.IsNaN(value) ? 0 : (value - mean) / ++count;
        }

        double[] sums = [0, 0],
            weights = [0, 0];
        var (squares, variance) = (0.0, 0.0);
        for (var row = 0; row < trial.Rows; row++)
        {
            if (valueAt(row) - mean is var deviation and not double.NaN)
            {
                var (arm, propensity) = (trial.Treated.Span[row] ? 1 : 0, trial.Propensities.Span[row]);
                var weight = 1 / (arm == 1 ? propensity : 1 - propensity);
                sums[arm] += weight * deviation;
                weights[arm] += weight;
                squares += deviation * deviation;
                variance += deviation * deviation / (propensity * (1 - propensity));
            }
        }

        var (control, treated) = (sums[0] / weights[0], sums[1] / weights[1]);
        return weights.Min() == 0
            ? null
            : new CovariateBalance
            {
                TreatedMean = mean + treated,
                ControlMean = mean + control,
                StandardizedDifference = squares > 0 ? (treated - control) / Math.Sqrt(squares / (count - 1)) : 0,
                PValue = TwoSided(sums[1] - sums[0], variance),
            };
    }

    private static double TwoSided(double deviation, double variance) =>
        deviation == 0 ? 1 : 2 * Normal.CDF(0, 1, -Math.Abs(deviation) / Math.Sqrt(variance));
}
