namespace OracleFramework.Designs;

/// <summary>
/// Neyman's rule when arms have costs and money has a price λ: pa = σa/√(λ·ca + ν), for a unit that is surely enrolled.
/// ν is what keeps the sum at 1. With equal costs it is Neyman's rule, and when money is scarce, pa ∝ σa/√ca.
/// </summary>
internal sealed class CostRule(Costs costs, double price) : IAllocationRule
{
    // Newton's method on one over the squared sum, which is nearly a line in ν.
    private const int NewtonSteps = 5;

    /// <summary>The rule for units that are enrolled whatever their noise, so that costs only tilt the arms.</summary>
    public static CostRule Tilt(Costs costs) => new(costs, double.PositiveInfinity);

    public void Allocate(ReadOnlySpan<double> sds, Span<double> probabilities)
    {
        var noneVaries = !sds.ContainsAnyExcept(0);
        var surcharge = noneVaries || costs.AreEqual || double.IsInfinity(price) ? 0 : Crowding(sds) / price;
        for (var arm = 0; arm < sds.Length; arm++)
        {
            probabilities[arm] = (noneVaries ? 1 : sds[arm]) / Math.Sqrt(costs[arm] + surcharge);
        }

        probabilities.ScaleToSumOfOne();
    }

    /// <summary>ν.</summary>
    private double Crowding(ReadOnlySpan<double> sds)
    {
        var crowding = 0.0;
        for (var step = 0; step < NewtonSteps; step++)
        {
            var (sum, slope) = (0.0, 0.0);
            for (var arm = 0; arm < sds.Length; arm++)
            {
                var burden = (price * costs[arm]) + crowding;
                var probability = sds[arm] / Math.Sqrt(burden);
                sum += probability;
                slope += probability / burden;
            }

            crowding += Math.Max(0, sum * ((sum * sum) - 1) / slope);
        }

        return crowding;
    }
}
