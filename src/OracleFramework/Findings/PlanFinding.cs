using OracleFramework.Designs;
using OracleFramework.Planning;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>A plan's advice.</summary>
internal static class PlanFinding
{
    public static IEnumerable<string> Of(PlanResult plan) =>
        SavingsFinding.Of(plan).Prepend(Advice(plan.Results.First(design => design.Design == plan.RecommendedDesign)));

    private static string Advice(PlannedDesign chosen)
    {
        var units = $"{Numbers.Count(chosen.N)} units";
        return chosen.Design switch
        {
            DesignNames.LowSwitching => $"Use the adaptive design with {units}, in batches of {Numbers.Counts(chosen.BatchSizes)}.",
            DesignNames.Balanced when chosen.Oracle != Words.NoOracle => $"Use 50/50 with {units}, and adjust for the covariates.",
            _ => $"Use 50/50 with {units} and a plain difference in means.",
        };
    }
}
