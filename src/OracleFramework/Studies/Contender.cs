using System.Diagnostics;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Studies;

/// <summary>A named design with its oracle, as a study runs it: a policy for each batch, and an estimator.</summary>
internal sealed record Contender(string Name, Design Design, IOracle? Oracle, PolicyLearner Learn)
{
    public const string NoOracle = Wording.Words.NoOracle;

    public string OracleName => Oracle?.Name ?? NoOracle;

    /// <summary>Whether the estimate pools the batches, where the others weight them.</summary>
    public bool PoolsBatches => Name == DesignNames.AdaptiveNeyman;

    /// <summary>One contender for a design that needs no oracle; otherwise one for each oracle.</summary>
    /// <param name="name">The design's name. The policy of generalized-neyman is the caller's to supply, since it needs the truth.</param>
    /// <param name="design">The low-switching design, whose batches the others share.</param>
    /// <param name="oracles">The oracles to compare.</param>
    /// <param name="outcomes">Each arm's marginal moments, for the neyman design.</param>
    public static IEnumerable<Contender> Named(string name, Design design, IReadOnlyList<IOracle> oracles, Moments[] outcomes) =>
        name switch
        {
            DesignNames.Neyman or DesignNames.AdaptiveNeyman when !design.IsPlain =>
                throw new InputException($"The {name} design knows neither frames nor costs. Leave it out.") { Settings = ["Design"] },
            DesignNames.Targeted when !design.HasFrame =>
                throw new InputException($"The {name} design chooses whom to enrol, so it needs a frame.") { Settings = [nameof(DesignOptions.FrameSize)] },
            DesignNames.Targeted => WithEachOracle(name, design.WithEqualArms(), oracles),
            DesignNames.GeneralizedNeyman when design.HasFrame => [new Contender(name, design.InOneBatch(), null, (_, _, _) => throw new UnreachableException())],
            DesignNames.LowSwitching => WithEachOracle(name, design, oracles),
            DesignNames.Balanced => WithEachOracle(name, design.WithEvenShares(), oracles),
            DesignNames.AdaptiveNeyman => [new Contender(name, design, null, (batch, history, _) => TopUp(design, batch, history))],
            DesignNames.Neyman => [InOneBatch(name, design, FixedAllocation.Neyman(outcomes))],
            _ => [InOneBatch(name, design, FixedAllocation.Even(design.Arms))],
        };

    /// <summary>This contender, starting from a history. The designs that learn nothing, and so have no use for one, stay as they are.</summary>
    public Contender With(Func<IOracle?, FittedHistory>? historyOf)
    {
        var learns = Name is DesignNames.LowSwitching or DesignNames.Targeted || Oracle is not null;
        return learns && historyOf is not null && Design.With(historyOf(Oracle)) is var informed
            ? this with { Design = informed, Learn = informed.AlgorithmWith(Oracle).Learn }
            : this;
    }

    /// <summary>Fits a replication's history once for each oracle, however many designs ask for it.</summary>
    public static Func<IOracle?, FittedHistory> HistoryFits(Trial rows, Design design, RunContext context)
    {
        var fits = new Dictionary<string, FittedHistory>();
        return oracle =>
            fits.GetValueOrDefault(oracle?.Name ?? NoOracle) ?? (fits[oracle?.Name ?? NoOracle] = FittedHistory.Of(rows, design, oracle, context));
    }

    public ArmScores Score(Trial trial, RunContext context) =>
        Oracle is null
            ? Scoring.Plain(trial with { Batches = PoolsBatches ? default : trial.Batches, Probabilities = null })
            : new CrossFitting(trial with { Covariates = Design.ForEstimation(trial.Covariates, context) }, Oracle, Design.Estimation, context).Score();

    private static IEnumerable<Contender> WithEachOracle(string name, Design design, IReadOnlyList<IOracle> oracles)
    {
        var used = design.HasCovariates ? oracles.Cast<IOracle?>() : [null];
        return used.Select(oracle => new Contender(name, design, oracle, design.AlgorithmWith(oracle).Learn));
    }

    private static Contender InOneBatch(string name, Design design, FixedAllocation allocation)
    {
        var policy = BatchPolicy.WithCounts(batch: 1, ..design.N, ExactCounts.Rounded(allocation.Shares, design.N));
        return new Contender(name, new Design(design.N, hasCovariates: false, new DesignOptions { Batches = 1, Arms = design.Arms }), null, (_, _, _) =>
            policy
        );
    }

    /// <summary>Brings each arm's total as near to its Neyman count as the batch allows.</summary>
    private static BatchPolicy TopUp(Design design, int batch, Trial history)
    {
        var moments = ArmMoments.Of(history);
        var shares = FixedAllocation.Neyman(moments).Shares;
        var left = design.SizeOf(batch);
        var unitsAtEnd = history.Rows + left;
        var counts = new int[design.Arms];
        for (var arm = counts.Length - 1; arm > Arm.Control; arm--)
        {
            counts[arm] = Math.Clamp((int)Math.Round(shares[arm] * unitsAtEnd) - moments[arm].Count, 0, left);
            left -= counts[arm];
        }

        counts[Arm.Control] = left;
        return BatchPolicy.WithCounts(batch, design.PlacesOf(batch), new ExactCounts(counts));
    }
}
