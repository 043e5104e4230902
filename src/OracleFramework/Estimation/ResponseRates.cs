namespace OracleFramework.Estimation;

/// <summary>
/// When one arm loses more outcomes than the other, a unit that is left was treated with probability e·r1/(e·r1 + (1 − e)·r0),
/// with r each arm's response rate. Scoring it with e would understate the standard error.
/// </summary>
internal static class ResponseRates
{
    // A smaller difference may be chance, and costs little; the known probability is then left exactly as it is.
    private const double ClearZ = 2.5;

    /// <summary>The trial, with its known propensities conditioned on response if the arms clearly differ in it.</summary>
    public static TrialData Allow(TrialData trial, List<string> warnings)
    {
        if (trial.Propensities.IsEmpty || !trial.Outcomes.Span.Contains(double.NaN))
        {
            return trial;
        }

        // Late batches have more outcomes pending and other allocations, so the arms are compared within batches.
        var propensities = trial.Propensities.ToArray();
        double excess = 0,
            variance = 0;
        foreach (var rows in Partition.ByBatch(trial))
        {
            double Count(Func<int, bool> keep) => rows.Count(keep);
            bool Responded(int row) => !double.IsNaN(trial.Outcomes.Span[row]);
            double rate = Count(Responded) / rows.Length,
                treated = Count(row => trial.Treated.Span[row]),
                control = rows.Length - treated;
            var surplus = Count(row => trial.Treated.Span[row] && Responded(row)) - (rate * treated);
            (excess, variance) = (excess + surplus, variance + (rate * (1 - rate) * treated * control / rows.Length));

            // One imaginary unit at the batch's own rate keeps both rates above 0.
            double treatedRate = rate + (surplus / (treated + 1)),
                controlRate = rate - (surplus / (control + 1));
            foreach (var row in rate > 0 ? rows : [])
            {
                propensities[row] /= propensities[row] + ((1 - propensities[row]) * controlRate / treatedRate);
            }
        }

        if (Math.Abs(excess) <= ClearZ * Math.Sqrt(variance))
        {
            return trial;
        }

        warnings.Add(
            "Outcomes are missing clearly more often in one arm. Each arm is weighted up for its own losses, but the result is biased if the units lost differ from the rest."
        );
        return trial with { Propensities = propensities };
    }
}
