namespace OracleFramework.Estimation;

/// <summary>Fits each arm's level to a set of units, by weighted means of the outcomes that are in.</summary>
internal static class Calibration
{
    /// <summary>Each arm's μ̂ as its mean outcome, weighted by one over each unit's chance of being seen in it.</summary>
    public static ArmColumns OverallMeans(Trial trial, double[]? responseRates)
    {
        // Starting from one of the arm's outcomes keeps equal outcomes exactly equal to their mean.
        double FirstOutcome(int arm) => trial.Outcomes.Span[trial.RowsOf(arm).First(trial.IsObserved)];
        var starts = ArmColumns.Of(trial.ArmCount, arm => [.. Enumerable.Repeat(FirstOutcome(arm), trial.Rows)]);
        return ToOwnMeans(new ArmScores(trial, starts) { ResponseRates = responseRates }, [Spans.AllRows(trial.Rows)]).Means;
    }

    /// <summary>
    /// Within each set, moves each arm's means so that its weighted residuals sum to 0, and scales its response rates
    /// so that its outcomes stand for all its units. Without covariates that gives the cell's own mean and rate.
    /// </summary>
    public static ArmScores ToOwnMeans(ArmScores scores, int[][] sets)
    {
        var trial = scores.Trial;
        var arms = trial.Arms.Span;
        var means = ArmColumns.Of(trial.ArmCount, arm => scores.Means[arm].ToArray());
        var rates = scores.ResponseRates?.ToArray();
        foreach (var rows in sets)
        {
            var cells = new Cell[trial.ArmCount];
            var enrolled = trial.HasFrame ? Array.FindAll(rows, row => trial.Arms.Span[row] != Arm.NotEnrolled) : rows;
            foreach (var row in enrolled)
            {
                cells[arms[row]].Add(scores, row);
            }

            foreach (var row in enrolled)
            {
                rates?[row] *= cells[arms[row]].RateFactor;
            }

            foreach (var row in rows)
            {
                for (var arm = 0; arm < cells.Length; arm++)
                {
                    means[arm, row] += cells[arm].Shift;
                }
            }
        }

        return scores with { Means = means, ResponseRates = rates };
    }

    private struct Cell
    {
        private double _assignedWeight;
        private double _observedWeight;
        private double _residuals;

        public readonly double Shift => _observedWeight > 0 ? _residuals / _observedWeight : 0;

        public readonly double RateFactor => _observedWeight > 0 ? _observedWeight / _assignedWeight : 1;

        public void Add(ArmScores scores, int row)
        {
            _assignedWeight += 1 / scores.Trial.OwnProbability(row);
            if (scores.Trial.IsObserved(row))
            {
                var weight = 1 / scores.ChanceOfBeingSeen(row);
                _observedWeight += weight;
                _residuals += weight * scores.Residual(row);
            }
        }
    }
}
