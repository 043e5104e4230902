using OracleFramework.Designs;
using OracleFramework.Oracles;
using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>A design at one n, with its variance there and the factor on that which allows for the pilot's uncertainty.</summary>
internal sealed record SizedDesign(string Name, Design Design, PilotVariance Variance, double Allowance)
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
        var margin = Math.Exp(Saving.Z95 * Variance.LogError);
        var (lower, upper) = (1 / Allowance / margin / Math.Exp(Headroom), Math.Max(1, margin * Math.Pow(1 + Variance.UnseenShare, 2) / Allowance));
        double Units(double factor) => goal.Units ?? (Design.N * Math.Pow(factor, 1 / Elasticity));
        double? Effect(double factor) => goal.Units is null ? null : goal.Detectable(factor * Allowance * Variance.Value);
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
            UnitVariance = Variance.Value,
            AgainstUnadjusted = Against(unadjusted),
            AgainstBalanced = Against(balanced),
        };
    }
}
