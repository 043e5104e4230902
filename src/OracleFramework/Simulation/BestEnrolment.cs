using OracleFramework.Designs;

namespace OracleFramework.Simulation;

/// <summary>The probabilities that a design with a frame would give if it knew the true sds.</summary>
internal sealed class BestEnrolment : IAllocation
{
    private readonly ArmColumns _sds;
    private readonly ArmColumns _best;

    public BestEnrolment(Design design, ArmColumns sds)
    {
        _sds = NeymanRule.Weighted(sds);
        _best = new Spending(design.Costs, NeymanRule.NominalFloor, design.Budget / design.Places).Allocate(_sds);
    }

    /// <summary>The least that the mean of Σa σa²/pa can be, with the control's term counted for each comparison.</summary>
    public double MeanNoise => MeanNoiseUnder(_best);

    public double MeanNoiseUnder(ArmColumns probabilities)
    {
        var sum = 0.0;
        for (var arm = 0; arm < _sds.Arms; arm++)
        {
            for (var row = 0; row < _sds.Rows; row++)
            {
                sum += _sds[arm, row] * _sds[arm, row] / probabilities[arm, row];
            }
        }

        return sum / _sds.Rows;
    }

    public void Allocate(Covariates units, ArmColumns probabilities, RunContext? context) => _best.CopyTo(probabilities);
}
