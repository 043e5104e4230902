using MathNet.Numerics.RootFinding;

namespace OracleFramework.Designs;

/// <summary>Turns units' sds, known up to a common factor, into the probabilities with the least variance for the money.</summary>
/// <param name="Costs">What a unit costs in each arm.</param>
/// <param name="Floor">The least probability of any arm, as a share of a random sample's chance of enrolment.</param>
/// <param name="PerCandidate">The budget over the number of candidates; null if every unit is enrolled.</param>
internal sealed record Spending(Costs Costs, double Floor, double? PerCandidate)
{
    // The price is sought within this factor, as a logarithm, of the one that would do without floors and limits.
    private const int PriceReach = 32;
    private const int MostSteps = 60;
    private const double Accuracy = 1e-9;

    /// <summary>Whether the arms keep equal shares, so that only enrolment follows the noise.</summary>
    public bool HasEqualArms { get; init; }

    /// <summary>With a budget, the rows must be all the candidates that share it.</summary>
    public ArmColumns Allocate(ArmColumns sds)
    {
        var probabilities = ArmColumns.Zeros(sds.Arms, sds.Rows);
        if (PerCandidate is not { } budget)
        {
            new FlooredRule(CostRule.Tilt(Costs), Floor).AllocateEach(sds, probabilities);
            return probabilities;
        }

        var costs = HasEqualArms ? Costs.Averaged() : Costs;
        sds = HasEqualArms ? Averaged(sds) : sds;
        var floor = Floor * Math.Min(1, budget / costs.Mean);
        var spentAtUnitPrice = sds.Sums().Select((sum, arm) => sum / sds.Rows * Math.Sqrt(costs[arm])).Sum();
        var guess = spentAtUnitPrice > 0 ? 2 * Math.Log(spentAtUnitPrice / budget) : 0;
        double Overspend(double logPrice)
        {
            new EnrolmentRule(costs, Math.Exp(logPrice), floor).AllocateEach(sds, probabilities);
            return (costs.Expected(probabilities) / sds.Rows / budget) - 1;
        }

        Overspend(LogPrice(Overspend, guess));
        return probabilities;
    }

    /// <summary>The price that spends the budget, or the nearest to it where the floor or the frame's size forbids that.</summary>
    private static double LogPrice(Func<double, double> overspend, double guess)
    {
        var (near, gap) = (guess, overspend(guess));
        var direction = Math.Sign(gap);
        for (var step = 1; Math.Abs(gap) > Accuracy && step <= PriceReach; step *= 2)
        {
            var far = guess + (direction * step);
            gap = overspend(far);
            if (direction * gap < -Accuracy)
            {
                return Root(overspend, Math.Min(near, far), Math.Max(near, far));
            }

            near = far;
        }

        return near;
    }

    /// <summary>Spending has kinks and tiny steps where a floor sets in, so the last bracket serves if no exact root is met.</summary>
    private static double Root(Func<double, double> overspend, double low, double high)
    {
        _ = Brent.TryFindRoot(overspend, low, high, Accuracy, MostSteps, out var root);
        return root;
    }

    private static ArmColumns Averaged(ArmColumns sds)
    {
        var totals = sds.RowSums();
        return ArmColumns.Of(sds.Arms, _ => totals);
    }
}
