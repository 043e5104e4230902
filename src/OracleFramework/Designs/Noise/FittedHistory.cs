using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>All that a design keeps of its <see cref="History"/>. It is fitted once, and depends on no unit of the experiment, so both groups may use it.</summary>
internal sealed record FittedHistory(NoiseProfile Profile, int Rows) : ISavable
{
    /// <summary>The rows have one arm if their arms are unknown.</summary>
    public static FittedHistory Of(Trial rows, Design design, IOracle? oracle, RunContext context)
    {
        var floor = design.FloorOf(design.BatchCount, isInformed: true);
        var shares = rows.ArmCount == design.Arms
            ? design.AlgorithmWith(oracle).LearnShares(rows, floor, context.Child("history", 0))
            : LearnedAllocation.Uninformed(design.Arms);
        var profile = design.HasCovariates ? ProfileFit.Of(shares, rows, design, oracle!, context.Child("history", 1)).Profile : new NoiseProfile(shares);
        return new FittedHistory(profile, rows.Rows);
    }

    public static FittedHistory FromState(ModelState state, OracleRegistry registry) =>
        new(NoiseProfile.FromState(state.Child("profile"), registry), state.Integers("rows")[0]);

    /// <summary>Adds its μ̂, averaged over the arms, as a covariate. The experiment's own rows then decide how much of it to use.</summary>
    public Covariates AddMeanTo(Covariates units, RunContext? context)
    {
        var means = Profile.Shape!.Means(units, context);
        return new Covariates([.. units.Columns, CovariateColumn.Numeric(History.MeanColumn, Array.ConvertAll(means.RowSums(), sum => sum / means.Arms))]);
    }

    public ModelState ToState() => new ModelState("fitted-history").Set("profile", Profile.ToState()).SetIntegers("rows", Rows);
}
