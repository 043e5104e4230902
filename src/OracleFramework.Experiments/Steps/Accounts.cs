using OracleFramework.Designs;

namespace OracleFramework.Experiments.Steps;

/// <summary>What has been spent. A unit is paid for when it gets its arm, whether or not an outcome follows.</summary>
internal static class Accounts
{
    /// <summary>Null unless the design has a frame or was given one.</summary>
    public static double? BudgetOf(Design design) => design.Budget ?? design.Options.Budget;

    public static bool AreKept(Design design) => BudgetOf(design) is not null || design.Options.Costs is not null;

    public static double CostOf(Design design, ReadOnlySpan<Assignment> units)
    {
        var byArm = new int[design.Arms];
        foreach (var unit in units)
        {
            byArm[unit.Arm]++;
        }

        return design.CostOf(byArm);
    }

    /// <summary>In decimals, so that 0.3 less 0.1 is 0.2.</summary>
    public static double Left(double budget, double spent) => (double)((decimal)budget - (decimal)spent);
}
