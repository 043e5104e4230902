using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>One group's e(x): its rule applied to each arm's σ̂(x). Without models it is the same for every unit.</summary>
internal sealed record LearnedAllocation(Shrinkage Shrinkage, FittedOracle[] Models, string Description) : IAllocation, ISavable
{
    public static LearnedAllocation Even(int arms, string description) => new(Shrinkage.Even(arms), [], description);

    public static LearnedAllocation Fixed(double[] shares, double floor) =>
        new(
            Shrinkage.None(shares.Length, floor) with { Centre = Array.ConvertAll(shares, share => Math.Log(share / shares[Arm.Control])), Weight = 0 },
            [],
            FormattableString.Invariant($"{shares[Arm.Treated]:0.###} for every unit")
        );

    // A stored list by arm has the control last, and leaves out the control's centre, which is 0.
    public static LearnedAllocation FromState(ModelState state, OracleRegistry registry) =>
        new(
            new Shrinkage(
                state.Number("floor"),
                [.. state.Numbers("loans").Reverse()],
                [0, .. state.Numbers("centre").Reverse()],
                state.Number("weight")
            ),
            [.. state.Children("models").Reverse().Select(model => FittedOracle.FromState(model, registry))],
            state.Texts("description")[0]
        );

    public void Allocate(Covariates units, ArmColumns probabilities, RunContext? context)
    {
        if (Models.Length == 0)
        {
            probabilities.Fill(Shrinkage.CentralShares());
            return;
        }

        var sds = ArmColumns.Of(Models.Length, arm => Models[arm].PredictSd(units, context));
        Shrinkage.Rule.AllocateEach(sds, probabilities);
    }

    public ModelState ToState() =>
        new ModelState("allocation")
            .Set("floor", Shrinkage.Floor)
            .Set("centre", Shrinkage.Centre.Skip(1).Reverse().ToArray())
            .Set("weight", Shrinkage.Weight)
            .Set("loans", Shrinkage.Loans.Reverse().ToArray())
            .Set("models", Models.Reverse().Select(model => model.ToState()).ToArray())
            .Set("description", Description);
}
