using OracleFramework.Data;

namespace OracleFramework.Testing;

/// <summary>Money and counts from two public trials, with all arms together.</summary>
internal static class RealOutcomes
{
    private static readonly Dictionary<string, string> CovariatesOf = new()
    {
        ["charity.csv"] = "hpa,freq,years,mrm2,female,couple,red,median_income",
        ["rand_hie.csv"] = "age,female,family_size,income,education,insured,health,pain,worry,hospital,prior_visits,prior_spending",
    };

    public static SkewedOutcomes Read(string path, string outcome)
    {
        var file = TrainingReader.Read(path, new TrainingColumns { Outcome = outcome, Covariates = CovariatesOf[Path.GetFileName(path)].Split(',') });
        return SkewedOutcomes.Of(file.Covariates, file.Outcomes.ToArray());
    }
}
