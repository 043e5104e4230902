using OracleFramework.Designs;
using OracleFramework.Oracles;
using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>A design at one n.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Design">The design.</param>
/// <param name="Variance">The sum over its comparisons, on which designs are compared.</param>
/// <param name="Hardest">The variance of the comparison that sets its size.</param>
/// <param name="Allowance">The factor on that which allows for the pilot's uncertainty.</param>
internal sealed record SizedDesign(string Name, Design Design, PilotVariance Variance, PilotVariance Hardest, double Allowance)
{
    /// <summary>See <see cref="PilotEvaluation.Headroom"/>. It widens intervals on one side, and moves no estimate.</summary>
    public double Headroom { get; init; }

    /// <summary>See <see cref="PilotEvaluation.Elasticity"/>.</summary>
    public double Elasticity { get; init; } = 1;

    public double Cost => Design.Budget ?? (Design.N * Variance.UnitCost);

    /// <summary>At equal cost.</summary>
    public Saving Against(SizedDesign other) =>
        new(
            Variance.Value / other.Variance.Value * (Variance.UnitCost / other.Variance.UnitCost),
            Variance.LogErrorAgainst(other.Variance),
            other.Design.N,
            logDrift: other.Headroom - Headroom
        );

    public PlannedDesign Describe(IOracle? oracle, SizedDesign unadjusted, SizedDesign balanced, SizeGoal goal)
    {
        // The variance's interval, over the variance that was planned for.
        // The unseen tail is counted once as expected, and once more for its own uncertainty.
        var margin = Math.Exp(Saving.Z95 * Hardest.LogError);
        var (lower, upper) = (1 / Allowance / margin / Math.Exp(Headroom), Math.Max(1, margin * Math.Pow(1 + Hardest.UnseenShare, 2) / Allowance));
        double Units(double factor) => goal.Units ?? (Design.N * Math.Pow(factor, 1 / Elasticity));
        double? Effect(double factor) => goal.Units is null ? null : goal.Detectable(factor * Allowance * Hardest.Value);
        return new PlannedDesign
        {
            Design = Name,
            Oracle = Design.HasCovariates ? oracle!.Name : Contender.NoOracle,
            N = Design.N,
            NLower = Math.Floor(Units(lower)),
            NUpper = Math.Ceiling(Units(upper)),
            Enrolled = goal.CountsCost ? Math.Round(Design.N * Variance.EnrolledShare) : null,
            Cost = goal.CountsCost ? Cost : null,
            DetectableEffect = Effect(1),
            DetectableEffectLower = Effect(lower),
            DetectableEffectUpper = Effect(upper),
            BatchSizes = Design.BatchSizes,
            UnitsByArm = Design.Arms > Arm.Two ? Array.ConvertAll(Variance.Shares, share => (int)Math.Round(share * Design.N)) : null,
            UnitVariance = Hardest.Value,
            AgainstUnadjusted = Against(unadjusted),
            AgainstBalanced = Against(balanced),
        };
    }
}
