using OracleFramework.Designs;

namespace OracleFramework.Reports.Text;

/// <summary>How pages label and explain the designs.</summary>
internal static class DesignWords
{
    public static string Label(string design, string oracle) => oracle == Words.NoOracle ? design : $"{design}, {oracle}";

    public static string Meaning(string design, bool hasFrame) =>
        design
        + design switch
        {
            DesignNames.LowSwitching when hasFrame => ": the adaptive design. After each batch it favours the noisier candidates, and the noisier arm.",
            DesignNames.Targeted => ": chooses whom to enrol as the adaptive design does, but keeps the arms at equal shares.",
            DesignNames.Balanced when hasFrame => ": a simple random sample at equal shares, with the same estimator and oracle as the adaptive design.",
            DesignNames.LowSwitching => ": the adaptive design. After each batch it assigns more units to the noisier arm.",
            DesignNames.Balanced => ": equal shares, with the same estimator and oracle as the adaptive design.",
            DesignNames.Unadjusted => ": equal shares with a plain difference in means.",
            DesignNames.Neyman =>
                ": one fixed share from each arm's overall sd, which a real experiment does not know beforehand. It ignores covariates.",
            DesignNames.GeneralizedNeyman => ": the true best allocation and the true means. It reaches the bound, and only a simulation can run it.",
            _ => ": tops the arms up toward the Neyman counts and pools the batches, which is slightly biased.",
        };
}
