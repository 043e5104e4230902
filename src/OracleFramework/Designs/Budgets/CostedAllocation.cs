using System.Globalization;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>One group's policy in a design with costs, a frame or history: what it believes of the noise, and how it spends on that.</summary>
/// <param name="Belief">Each unit's relative sds.</param>
/// <param name="Costs">What a unit costs in each arm.</param>
/// <param name="Floor">See <see cref="Spending.Floor"/>.</param>
/// <param name="Budget">What the group may spend on its candidates of this batch; null without a frame.</param>
internal sealed record CostedAllocation(NoiseBelief Belief, Costs Costs, double Floor, decimal? Budget) : IAllocation, ISavable
{
    public const string Kind = "costed-allocation";

    /// <summary>See <see cref="Spending.HasEqualArms"/>. Only studies set it, so it is not saved.</summary>
    public bool HasEqualArms { get; init; }

    public static CostedAllocation FromState(ModelState state, FittedHistory? history, OracleRegistry registry) =>
        new(
            new NoiseBelief(NoiseProfile.FromState(state.Child("own"), registry), history, state.Number("historyWeight")),
            Costs.Of(state.Numbers("costs"), state.Numbers("costs").Length),
            state.Number("floor"),
            state.Texts("budget") is [var budget] ? decimal.Parse(budget, CultureInfo.InvariantCulture) : null
        );

    /// <summary>With a budget, the units must be all the group's candidates of the batch.</summary>
    public void Allocate(Covariates units, ArmColumns probabilities, RunContext? context)
    {
        var sds = ArmColumns.Zeros(probabilities.Arms, units.Rows);
        Belief.Allocate(units, sds, context);
        var spending = new Spending(Costs, Floor, (double?)Budget / units.Rows) { HasEqualArms = HasEqualArms };
        spending.Allocate(sds).CopyTo(probabilities);
        if (Budget is { } budget)
        {
            WholeCounts.Rescale(probabilities, Costs, budget);
        }
    }

    public ModelState ToState() =>
        new ModelState(Kind)
            .Set("own", Belief.Own.ToState())
            .Set("historyWeight", Belief.HistoryWeight)
            .Set("costs", Costs.ToArray())
            .Set("floor", Floor)
            .Set("budget", Budget is { } budget ? [budget.ToString(CultureInfo.InvariantCulture)] : Array.Empty<string>());
}
