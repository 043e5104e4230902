using System.Numerics.Tensors;

namespace OracleFramework.Designs;

/// <summary>
/// How far the default preset moves from equal noise. Each step, first to covariate-free shares and then to e(x), is taken
/// only as far as a t statistic on held-out residuals supports. One outlier, however large, gives a t near 1, and so no step.
/// </summary>
internal static class ShrinkageFit
{
    // The variance is flat near its least, so weights a twentieth apart are close enough.
    private const int WeightSteps = 20;

    /// <summary>The covariate-free step. Each arm borrows one row's worth of variance, since too few units cost more than too many.</summary>
    public static Shrinkage WithoutCovariates(ArmNoise[] noise, double floor) => WithoutCovariates(noise, floor, TrustRamp.ArmsDiffer);

    public static Shrinkage WithoutCovariates(ArmNoise[] noise, double floor, TrustRamp ramp)
    {
        var arms = noise.Length;
        var shrinkage = new Shrinkage(floor, Array.ConvertAll(noise, arm => 1 / arm.Rows), new double[arms], Weight: 0);
        Span<double> ifEqual = stackalloc double[arms];
        Span<double> asSeen = stackalloc double[arms];
        ShrunkRule.LogOdds(NeymanRule.Instance, new double[arms], ifEqual);
        ShrunkRule.LogOdds(shrinkage.Target, Array.ConvertAll(noise, arm => Math.Sqrt(arm.Variance)), asSeen);

        var (control, spread) = (noise[Arm.Control], arms > Arm.Two ? ArmNoise.CommonSpread(noise) : 0);
        for (var arm = Arm.Control + 1; arm < arms; arm++)
        {
            // Of several arms, some miss a heavy tail and seem surely quiet beside the larger control. All the arms together show that tail.
            var error = Math.Max(double.Hypot(noise[arm].Error, control.Error), noise[arm].ErrorOfGapIfEqual(control, spread));
            var trust = ramp.At(Math.Abs(noise[arm].Variance - control.Variance) / error);
            shrinkage.Centre[arm] = ifEqual[arm] + (trust * (asSeen[arm] - ifEqual[arm]));
        }

        return shrinkage;
    }

    public static Shrinkage WithCovariates(ArmEvidence[] evidence, double floor, TrustRamp ramp)
    {
        var shrinkage = WithoutCovariates(Array.ConvertAll(evidence, arm => arm.Noise), floor, ramp);
        if (evidence.All(arm => arm.Noise.Variance == 0))
        {
            return shrinkage;
        }

        Cost[][] costs = [.. Arm.ControlLast(evidence.Length).Select(arm => Costs(evidence, arm, shrinkage))];
        var others = evidence.Length - 1;

        // An arm's level is not held out, and over several arms that would add up to evidence. So only the pattern within each arm counts.
        var bySquares = TStatistic(
            costs.SelectMany(arm => others == 1 ? ByRow(arm, others, cost => cost.AtCentre * cost.Step) : Agreement(arm, others, size => size * size))
        );
        var byAbsolutes = TStatistic(costs.SelectMany(arm => Agreement(arm, others, size => size)));
        var trust = ramp.ForComparisons(others).At(double.MaxNumber(bySquares, byAbsolutes));
        return trust > 0 ? shrinkage with { Weight = trust * CheapestWeight([.. costs.SelectMany(arm => arm)]) } : shrinkage;
    }

    private static double TStatistic(IEnumerable<double> gains)
    {
        var gain = Moments.Of([.. gains]);
        return gain.Mean / Math.Sqrt(gain.VarianceOfMean);
    }

    /// <summary>
    /// A row costs r²/(p·q), with q its arm's probability under the new rule. 1/q is 1 plus the odds of each other arm against it,
    /// so each other arm adds a term. AtCentre · Step is the rate at which a term falls as the weight leaves 0.
    /// </summary>
    private static Cost[] Costs(ArmEvidence[] evidence, int arm, Shrinkage shrinkage)
    {
        var (arms, own, centre, target) = (evidence.Length, evidence[arm], shrinkage.Centre, shrinkage.Target);
        var totalVariance = evidence.Sum(each => each.Noise.Variance);
        var others = Spans.RowsWhere(arms, other => other != arm);
        var centralOdds = Array.ConvertAll(centre, other => Math.Exp(other - centre[arm]));
        var costs = new List<Cost>(own.Squares.Length * others.Length);
        Span<double> sds = stackalloc double[arms];
        Span<double> logOdds = stackalloc double[arms];
        for (var row = 0; row < own.Squares.Length; row++)
        {
            own.Sds.GetRow(row, sds);
            ShrunkRule.LogOdds(target, sds, logOdds);
            var size = NeymanRule.Comparisons(arm, arms) * own.Weights[row] * own.Squares[row] / totalVariance;
            foreach (var other in others)
            {
                var step = logOdds[arm] - centre[arm] - (logOdds[other] - centre[other]);
                costs.Add(new Cost(size * centralOdds[other], step, Math.Sqrt(own.Squares[row] / totalVariance)));
            }
        }

        return [.. costs];
    }

    /// <summary>
    /// How far each of an arm's rows has a large power of |r| where the rule favours that arm. |r| shows a pattern in fewer rows than r² does.
    /// Both are measured from the arm's own means, since |r| says nothing of which arm has the larger variance.
    /// </summary>
    private static IEnumerable<double> Agreement(Cost[] costs, int others, Func<double, double> power)
    {
        var (size, step) = (costs.Average(cost => power(cost.Absolute)), costs.Average(cost => cost.Step));
        return ByRow(costs, others, cost => (power(cost.Absolute) - size) * (cost.Step - step));
    }

    private static IEnumerable<double> ByRow(Cost[] costs, int others, Func<Cost, double> value) => costs.Chunk(others).Select(row => row.Sum(value));

    /// <summary>The weight from 0 to 1 with the least out-of-sample variance.</summary>
    private static double CheapestWeight(Cost[] costs)
    {
        // Each step of the weight multiplies every term by its own factor.
        double[] terms = [.. costs.Select(cost => cost.AtCentre)];
        double[] factors = [.. costs.Select(cost => Math.Exp(-cost.Step / WeightSteps))];
        var totals = new double[WeightSteps + 1];
        for (var k = 0; k < totals.Length; k++)
        {
            totals[k] = TensorPrimitives.Sum<double>(terms);
            TensorPrimitives.Multiply(terms, factors, terms);
        }

        return (double)Array.IndexOf(totals, totals.Min()) / WeightSteps;
    }

    /// <summary>A term of the variance: AtCentre · exp(−weight · Step). Absolute is its row's |r|.</summary>
    private readonly record struct Cost(double AtCentre, double Step, double Absolute);
}
