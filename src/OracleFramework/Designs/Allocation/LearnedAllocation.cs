using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>One group's e(x): its rule applied to each arm's σ̂(x). Without models it is the same for every unit.</summary>
internal sealed record LearnedAllocation(Shrinkage Shrinkage, FittedOracle[] Models, string Description) : IAllocation, ISavable
{
    /// <summary>See <see cref="Shrinkage.Uninformed"/>.</summary>
    public static LearnedAllocation Uninformed(int arms, double floor = 0)
    {
        var shrinkage = Shrinkage.Uninformed(arms, floor);
        return new(shrinkage, [], arms == Arm.Two ? "50/50" : InWords(shrinkage.CentralShares()));
    }

    /// <summary>The share treated, or each arm's share if there are more than two.</summary>
    public static string InWords(double[] shares)
    {
        var texts = Array.ConvertAll(shares, share => FormattableString.Invariant($"{share:0.###}"));
        return shares.Length == Arm.Two ? texts[Arm.Treated] : $"shares of {string.Join(", ", texts)}";
    }

    public static LearnedAllocation Fixed(double[] shares, double floor) =>
        new(
            Shrinkage.None(shares.Length, floor) with { Centre = Array.ConvertAll(shares, share => Math.Log(share / shares[Arm.Control])), Weight = 0 },
            [],
            $"{InWords(shares)} for every unit"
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
