using OracleFramework.Oracles;

namespace OracleFramework.Estimation;

/// <summary>Chooses the rows from which one arm's model learns.</summary>
internal static class ArmRows
{
    public static int[] Of(TrialData data, bool treated, bool thin, RunContext context) =>
        data.Treated.Span.RowsEqualTo(treated) is var rows && thin && rows.Length > 0 ? Thin(data, rows, context) : rows;

    /// <summary>Keeping a row with probability min e / e(x) gives an arm the population's covariate distribution again.</summary>
    public static int[] Thin(TrialData data, int[] rows, RunContext context)
    {
        var least = rows.Min(data.OwnArmProbability);
        var random = new RandomSource(context.Seed, "thinning");
        return Array.FindAll(rows, row => random.NextDouble() < least / data.OwnArmProbability(row));
    }

    public static OracleTask Task(TrialData data, int[] rows, RunContext context, bool meanOnly) =>
        new(data.Covariates?.Take(rows) ?? Covariates.None(rows.Length), data.Outcomes.Span.Gather(rows), context) { MeanOnly = meanOnly };

    public static string Name(bool treated) => treated ? "treated" : "control";
}
