using System.Numerics.Tensors;
using static System.FormattableString;

namespace OracleFramework.Designs;

/// <summary>A group's relative sds: its own profile, averaged with the history's. An average, unlike a product, starves nobody whom either favours.</summary>
internal sealed record NoiseBelief(NoiseProfile Own, FittedHistory? History = null, double HistoryWeight = 0) : IAllocation
{
    /// <summary>Before any row can contradict it. Half gains most of what a right history offers, and bounds what a reversed one costs.</summary>
    public const double UntestedWeight = 0.5;

    /// <summary>The belief of a group that has no outcomes yet.</summary>
    public static NoiseBelief Untested(int arms, FittedHistory? history) => new(NoiseProfile.Flat(arms), history, history is null ? 0 : UntestedWeight);

    public void Allocate(Covariates units, ArmColumns probabilities, RunContext? context)
    {
        Own.Allocate(units, probabilities, context);
        if (HistoryWeight > 0)
        {
            var earlier = ArmColumns.Zeros(probabilities.Arms, units.Rows);
            History!.Profile.Allocate(units, earlier, context);
            for (var arm = 0; arm < earlier.Arms; arm++)
            {
                TensorPrimitives.Lerp(probabilities[arm], earlier[arm], HistoryWeight, probabilities[arm]);
            }
        }
    }

    public string Describe(Design design)
    {
        var enrolment = Own.Weight > 0
            ? Invariant($"enrolment goes {100 * Own.Weight:0}% of the way from a random sample to the fitted sd ({Own.Shape!.Model.Description})")
            : "its own outcomes favour nobody for enrolment";
        string?[] parts =
        [
            design.HasFrame ? enrolment : null,
            $"the choice of arm{(design.Costs.AreEqual ? "" : ", before costs")}: {Own.Shares.Description}",
            History is null ? null : Invariant($"the history counts for {100 * HistoryWeight:0}%"),
        ];
        return string.Join("; ", parts.OfType<string>());
    }
}
