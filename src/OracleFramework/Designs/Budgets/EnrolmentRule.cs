namespace OracleFramework.Designs;

/// <summary>A candidate gets pa = σa/√(λ·ca), above a floor. One so noisy that these would pass 1 is surely enrolled, by <see cref="CostRule"/>.</summary>
internal sealed class EnrolmentRule(Costs costs, double price, double floor) : IAllocationRule
{
    private readonly double[] _perSd = Array.ConvertAll(costs.ToArray(), cost => 1 / Math.Sqrt(price * cost));
    private readonly FlooredRule _whenSure = new(new CostRule(costs, price), floor);

    public void Allocate(ReadOnlySpan<double> sds, Span<double> probabilities)
    {
        var enrolment = 0.0;
        for (var arm = 0; arm < sds.Length; arm++)
        {
            probabilities[arm] = Math.Max(floor, sds[arm] * _perSd[arm]);
            enrolment += probabilities[arm];
        }

        if (enrolment > 1)
        {
            _whenSure.Allocate(sds, probabilities);
        }
    }
}
