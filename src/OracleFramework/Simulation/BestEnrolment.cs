using OracleFramework.Designs;

namespace OracleFramework.Simulation;

/// <summary>The probabilities that a design with a frame would give if it knew the true sds.</summary>
internal sealed class BestEnrolment(Design design, ArmColumns sds) : IAllocation
{
    private readonly ArmColumns _best = new Spending(design.Costs, NeymanRule.NominalFloor, design.Budget / design.Places).Allocate(sds);

    /// <summary>The least that the mean of Σa σa²/pa can be.</summary>
    public double MeanNoise => MeanNoiseUnder(_best);

    public double MeanNoiseUnder(ArmColumns probabilities)
    {
        var sum = 0.0;
        for (var arm = 0; arm < sds.Arms; arm++)
        {
            for (var row = 0; row < sds.Rows; row++)
            {
                sum += sds[arm, row] * sds[arm, row] / probabilities[arm, row];
            }
        }

        return sum / sds.Rows;
    }

    public void Allocate(Covariates units, ArmColumns probabilities, RunContext? context) => _best.CopyTo(probabilities);
}
