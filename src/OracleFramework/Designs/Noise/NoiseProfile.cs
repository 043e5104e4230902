using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>
/// Each arm's sd at x, relative to an average unit's sum over the arms: the arms' shares, times a shape that they have in common.
/// Without that shape the sds sum to 1 for every unit, and are the probabilities of the design without a frame.
/// </summary>
/// <param name="Shares">How a unit's noise divides between the arms.</param>
/// <param name="Shape">Whose σ̂, summed over the arms, is the common shape; null if there is none.</param>
/// <param name="Weight">How far the shape goes from flat to that sum.</param>
/// <param name="Scale">The sum's mean.</param>
internal sealed record NoiseProfile(LearnedAllocation Shares, PooledModel? Shape = null, double Weight = 0, double Scale = 1) : IAllocation, ISavable
{
    public static NoiseProfile Flat(int arms) => new(LearnedAllocation.Uninformed(arms));

    public static NoiseProfile FromState(ModelState state, OracleRegistry registry) =>
        new(
            LearnedAllocation.FromState(state.Child("shares"), registry),
            state.Children("shape") is [var shape] ? PooledModel.FromState(shape, registry) : null,
            state.Number("weight"),
            state.Number("scale")
        );

    public void Allocate(Covariates units, ArmColumns probabilities, RunContext? context)
    {
        Shares.Allocate(units, probabilities, context);
        if (Weight > 0)
        {
            probabilities.Times(Array.ConvertAll(Shape!.Sds(units, context).RowSums(), Factor)).CopyTo(probabilities);
        }
    }

    /// <summary>The common shape, where the model's sds have this sum.</summary>
    public double Factor(double sdSum) => 1 - Weight + (Weight * sdSum / Scale);

    public ModelState ToState() =>
        new ModelState("noise-profile")
            .Set("shares", Shares.ToState())
            .Set("shape", Shape is null ? Array.Empty<ModelState>() : [Shape.ToState()])
            .Set("weight", Weight)
            .Set("scale", Scale);
}
