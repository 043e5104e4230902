using OracleFramework.Oracles;
using static System.FormattableString;

namespace OracleFramework.Designs;

/// <summary>Fits each arm's σ̂(x) on its own rows, and follows their ratio as far as the evidence supports.</summary>
internal static class ShareFit
{
    public static LearnedAllocation Of(Trial own, double floor, DesignOptions options, IOracle oracle, RunContext context)
    {
        var arms = own.ArmCount;
        RunContext[] contexts = [.. Enumerable.Range(0, arms).Select(arm => context.Child(Arm.Name(arm), 0, arms))];
        int[][] rows =
        [
            .. contexts.Select((armContext, arm) => options.Thin ? ArmRows.Thin(own, own.RowsOf(arm), armContext) : own.RowsOf(arm)),
        ];
        if (rows.Any(arm => arm.Length < ExactCounts.LeastInArm))
        {
            var uninformed = LearnedAllocation.Uninformed(arms, floor);
            return uninformed with { Description = $"{uninformed.Description}, since an arm has fewer than two outcomes" };
        }

        OracleTask[] tasks = [.. rows.Select((armRows, arm) => ArmRows.Task(own, armRows, contexts[arm], meanOnly: false))];
        var models = new FittedOracle[arms];
        context.For(arms, arm => models[arm] = oracle.Train(tasks[arm]));
        if (options.Shrink != true)
        {
            return new LearnedAllocation(Shrinkage.None(arms, floor), models, $"follows the fitted sds ({Fits(models)})");
        }

        var evidence = new ArmEvidence[arms];
        context.For(arms, arm => evidence[arm] = ArmEvidence.Of(arm, tasks[arm], Array.ConvertAll(rows[arm], own.OwnProbability), models, oracle));
        var ramp = options.FrameSize is null ? TrustRamp.ArmsDiffer : TrustRamp.ArmsDifferInAFrame;
        return Describe(ShrinkageFit.WithCovariates(evidence, floor, ramp), models);
    }

    private static LearnedAllocation Describe(Shrinkage shrinkage, FittedOracle[] models)
    {
        var centre = LearnedAllocation.InWords(shrinkage.CentralShares());
        return shrinkage.Weight > 0
            ? new(
                shrinkage,
                models,
                Invariant($"goes {100 * shrinkage.Weight:0}% of the way from {centre} to the fitted sds' allocation ({Fits(models)})")
            )
            : new(shrinkage, [], $"{centre} for every unit, since the evidence does not support using the covariates");
    }

    private static string Fits(FittedOracle[] models) =>
        string.Join("; ", Arm.ControlLast(models.Length).Select(arm => $"{Arm.Name(arm)} {models[arm].Description}"));
}
