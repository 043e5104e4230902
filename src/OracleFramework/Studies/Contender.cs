using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Studies;

/// <summary>A named design with its oracle, as a study runs it: a policy for each batch, and an estimator.</summary>
internal sealed record Contender(string Name, Design Design, IOracle? Oracle, Func<int, TrialData, RunContext, BatchPolicy> Policy)
{
    public const string NoOracle = "none";

    public string OracleName => Oracle?.Name ?? NoOracle;

    /// <summary>Whether the estimate pools the batches, where the others weight them.</summary>
    public bool PoolsBatches => Name == DesignNames.AdaptiveNeyman;

    /// <summary>One contender for a design that needs no oracle; otherwise one for each oracle.</summary>
    /// <param name="name">The design's name. The policy of generalized-neyman is the caller's to supply, since it needs the truth.</param>
    /// <param name="design">The low-switching design, whose batches the others share.</param>
    /// <param name="oracles">The oracles to compare.</param>
    /// <param name="neymanShare">σ1/(σ1 + σ0) of the marginal sds.</param>
    public static IEnumerable<Contender> Named(string name, Design design, IReadOnlyList<IOracle> oracles, double neymanShare)
    {
        if (name is DesignNames.LowSwitching or DesignNames.Balanced)
        {
            var own = name == DesignNames.Balanced ? new Design(design.N, design.HasCovariates, design.Options with { Floor = 0.5 }) : design;
            var used = design.HasCovariates ? oracles.Cast<IOracle?>() : [null];
            return used.Select(oracle => new Contender(name, own, oracle, (batch, history, context) =>
                own.LearnUnchecked(batch, history, oracle, context)
            ));
        }

        if (name == DesignNames.AdaptiveNeyman)
        {
            return [new Contender(name, design, null, (batch, history, _) => TopUp(design, batch, history))];
        }

        var policy = new BatchPolicy(1, 0, design.N)
        {
            TreatedCount = ShareRule.TreatedCount(name == DesignNames.Neyman ? neymanShare : 0.5, design.N),
        };
        return [new Contender(name, new Design(design.N, hasCovariates: false, new DesignOptions { Batches = 1 }), null, (_, _, _) => policy)];
    }

    public static double NeymanShare(double treatedSd, double controlSd) => new Shrinkage(Floor: 1e-9).Probability(treatedSd, controlSd);

    /// <summary>Runs every batch. <paramref name="enrol"/> fills the log under a policy, or returns false to give up.</summary>
    public TrialData? Run(TrialLog log, RunContext context, Func<BatchPolicy, bool> enrol)
    {
        for (var batch = 1; batch <= Design.Options.Batches; batch++)
        {
            if (!enrol(Policy(batch, log.Before(Design.StartOf(batch)), context)))
            {
                return null;
            }
        }

        return log.Before(Design.N);
    }

    public Scores Score(TrialData trial, RunContext context) =>
        Oracle is null
            ? BatchScoring.Score(PoolsBatches ? trial with { Batches = default } : trial)
            : CrossFitting.Score(trial, Oracle, Design.Estimation, context);

    private static BatchPolicy TopUp(Design design, int batch, TrialData history)
    {
        var (start, size) = (design.StartOf(batch), design.BatchSizes[batch - 1]);
        var (treated, control) = ArmMoments.Of(history.Treated.Span, history.Outcomes.Span);
        var target = (int)Math.Round(NeymanShare(treated.Sd, control.Sd) * (start + size));
        return new BatchPolicy(batch, start, size) { TreatedCount = Math.Clamp(target - treated.Count, 0, size) };
    }
}
