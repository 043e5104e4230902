namespace OracleFramework.Designs;

/// <summary>
/// How far the default preset moves from 1/2. Each step, first to the covariate-free share and then to e(x), is taken
/// only as far as a t statistic on squared residuals supports. One outlier, however large, gives a t near 1, and so no step.
/// </summary>
internal static class ShrinkageRule
{
    // Trust rises from 0 to 1 between these t statistics. Lower values gain little and double the loss under heavy tails.
    private const double NoEvidence = 1.5;
    private const double FullEvidence = 3;
    private const int WeightSteps = 20;

    /// <summary>The covariate-free rule. Each arm borrows one row's worth of the other's variance, since too few units cost more than too many.</summary>
    public static Shrinkage WithoutCovariates(ArmNoise treated, ArmNoise control, double floor)
    {
        var rule = new Shrinkage(floor)
        {
            TreatedLoan = 1 / treated.Rows,
            ControlLoan = 1 / control.Rows,
            Weight = 0,
        };
        var trust = Trust(Math.Abs(treated.Variance - control.Variance), double.Hypot(treated.Error, control.Error));
        return rule with { Centre = trust * rule.LogOdds(Math.Sqrt(treated.Variance), Math.Sqrt(control.Variance)) };
    }

    public static Shrinkage WithCovariates(ArmEvidence treated, ArmEvidence control, double floor)
    {
        var rule = WithoutCovariates(treated.Noise, control.Noise, floor);
        var scale = treated.Noise.Variance + control.Noise.Variance;
        if (scale == 0)
        {
            return rule;
        }

        // A row costs r²/(p·q), with q its arm's probability under the new rule, and 1/q = 1 + odds · exp(−weight · step).
        double[] costs = new double[treated.Squares.Length + control.Squares.Length],
            steps = new double[costs.Length],
            gains = new double[costs.Length];
        var row = 0;
        foreach (var (arm, sign) in (ReadOnlySpan<(ArmEvidence, int)>)[(treated, 1), (control, -1)])
        {
            var odds = Math.Exp(-sign * rule.Centre);
            for (var i = 0; i < arm.Squares.Length; i++, row++)
            {
                steps[row] =
                    sign * ((sign > 0 ? rule.LogOdds(arm.OwnSd[i], arm.OtherSd[i]) : rule.LogOdds(arm.OtherSd[i], arm.OwnSd[i])) - rule.Centre);
                costs[row] = arm.Weights[i] * odds * arm.Squares[i] / scale;
                gains[row] = costs[row] * steps[row];
            }
        }

        var gain = Moments.Of(gains);
        var trust = Trust(gain.Mean, Math.Sqrt(gain.VarianceOfMean));
        return trust > 0 ? rule with { Weight = trust * CheapestWeight(costs, steps) } : rule;
    }

    private static double Trust(double gain, double error) =>
        gain > 0 ? Math.Clamp(((gain / error) - NoEvidence) / (FullEvidence - NoEvidence), 0, 1) : 0;

    /// <summary>The weight from 0 to 1 with the least out-of-sample variance.</summary>
    private static double CheapestWeight(double[] costs, double[] steps)
    {
        var totals = new double[WeightSteps + 1];
        for (var row = 0; row < costs.Length; row++)
        {
            double cost = costs[row],
                factor = Math.Exp(-steps[row] / WeightSteps);
            for (var k = 0; k < totals.Length; k++, cost *= factor)
            {
                totals[k] += cost;
            }
        }

        return (double)Array.IndexOf(totals, totals.Min()) / WeightSteps;
    }
}
