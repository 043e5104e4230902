using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Designs;

/// <summary>
/// The low-switching design: a few batches, each assigned by a policy learned from the batches before it.
/// Simulation, replay and live experiments all run on this class. It is immutable; the caller keeps the history.
/// </summary>
public sealed class Design
{
    internal const int MostUnits = 1_000_000_000;

    // Where each batch starts, and then where the last one ends.
    private readonly int[] _starts;

    /// <summary>Resolves the options for n units. An n too small for the batches is refused with the least that works.</summary>
    public Design(int n, bool hasCovariates, DesignOptions? options = null)
    {
        (N, HasCovariates) = (n, hasCovariates);
        Options = DesignResolution.Resolve(options ?? new DesignOptions(), n, hasCovariates);
        Costs = Costs.Of(Options.Costs, Arms);
        _starts = new int[BatchSizes.Count + 1];
        for (int batch = 1, units = 0; batch < _starts.Length; batch++)
        {
            units += BatchSizes[batch - 1];
            _starts[batch] = (int)((long)units * Places / n);
        }
    }

    /// <summary>The number of units. With a frame and unequal costs, the number that the budget buys at equal shares.</summary>
    public int N { get; }

    /// <summary>The number of arms, with the control.</summary>
    public int Arms => Options.Arms ?? Arm.Two;

    /// <summary>The most that a design with a frame spends; null without one.</summary>
    public double? Budget => HasFrame ? (double)ExactBudget : null;

    /// <summary>Whether this is the design with covariates and two groups (Algorithm 2), or the one without (Algorithm 1).</summary>
    public bool HasCovariates { get; }

    /// <summary>The options with everything resolved. Stored and passed back, they give this same design in every release.</summary>
    public DesignOptions Options { get; }

    /// <summary>The size of each batch.</summary>
    public IReadOnlyList<int> BatchSizes => Options.BatchSizes!;

    /// <summary>The estimator settings that belong to this design.</summary>
    public EstimationOptions Estimation => new() { LastBatchOnly = Options.Pool != true, Thin = Options.Thin };

    /// <summary>The number of positions: a frame's candidates, or else the units.</summary>
    internal int Places => Options.FrameSize ?? N;

    internal bool HasFrame => Options.FrameSize is not null;

    internal Costs Costs { get; }

    internal decimal ExactBudget => (decimal?)Options.Budget ?? Costs.AtEqualShares(N);

    internal FittedHistory? History { get; private init; }

    /// <summary>See <see cref="Spending.HasEqualArms"/>.</summary>
    internal bool HasEqualArms { get; private init; }

    /// <summary>Whether this is the paper's setting: every unit is enrolled, at one cost, and nothing is known beforehand.</summary>
    internal bool IsPlain => !HasFrame && Costs.AreEqual && History is null;

    internal int BatchCount => _starts.Length - 1;

    internal double EvenShare => 1.0 / Arms;

    /// <summary>The positions, from 0, of the units of a batch, from 1. With a frame, those of its candidates.</summary>
    public Range PlacesOf(int batch)
    {
        Require.InRange("batch", batch, 1, BatchCount);
        return StartOf(batch).._starts[batch];
    }

    /// <summary>The positions whose outcomes a batch's policy learns from.</summary>
    public Range LearnsFrom(int batch)
    {
        var end = PlacesOf(batch).Start;
        return (Options.Pool == true || batch == 1 ? 0 : StartOf(batch - 1))..end;
    }

    /// <summary>This design, starting from what the oracle learns of earlier rows. Each group's own rows can outvote them.</summary>
    public Design WithHistory(History history, IOracle? oracle = null, RunContext? context = null) =>
        HasCovariates && oracle is null
            ? throw new InputException("A history with covariates needs an oracle.")
            : With(FittedHistory.Of(history.ToTrial(this), this, oracle, context ?? new RunContext()));

    /// <summary>This design, with the history that one of its policies was learned with, if any. A saved policy keeps what the history taught.</summary>
    public Design WithHistoryOf(BatchPolicy policy) => With(policy.History);

    /// <summary>A trial of this design as the estimator should see it: with history, its μ̂ is one more covariate.</summary>
    public TrialData ForEstimation(TrialData trial, RunContext? context = null) => trial with { Covariates = ForEstimation(trial.Covariates, context) };

    /// <summary>The row of the frame that stands at each position. Only the experiment's secret decides it.</summary>
    public int[] Shuffle(long seed)
    {
        using var lottery = new Lottery(seed);
        return HasFrame ? lottery.Shuffle(Places) : Spans.AllRows(Places);
    }

    /// <summary>What these numbers of units cost, the control's first.</summary>
    public double CostOf(IReadOnlyList<int> unitsByArm) =>
        unitsByArm.Count == Arms ? (double)Costs.Total(unitsByArm) : throw new InputException($"Give the number of units in each of the {Arms} arms.");

    /// <summary>The policy of a batch, from 1. Each group's part of it depends on that group's earlier units alone.</summary>
    /// <param name="batch">The batch to be assigned.</param>
    /// <param name="history">The units assigned so far in order of arrival, with their propensities; NaN for outcomes not yet in. Batch 1 needs none.</param>
    /// <param name="oracle">Learns the sds. The design without covariates needs none.</param>
    /// <param name="context">Its seed is for tuning only; never pass the secret that assigns arms.</param>
    public BatchPolicy Learn(int batch, TrialData? history = null, IOracle? oracle = null, RunContext? context = null)
    {
        Require.InRange("batch", batch, 1, BatchCount);
        var earlier = batch > 1 && history is not null ? history.ToTrial() : new TrialLog(Arms, 0).Before(0);
        if (earlier.ArmCount != Arms)
        {
            throw new InputException($"The design has {Arms} arms, but the units before batch {batch} have {earlier.ArmCount}.");
        }

        if (batch > 1)
        {
            var isWhole = earlier is { HasCovariates: true, Probabilities: not null } && earlier.HasFrame == HasFrame;
            RequireEnoughToLearn(batch, earlier.Rows, isWhole && oracle is not null);
        }

        return AlgorithmWith(oracle).Learn(batch, earlier, context ?? new RunContext());
    }

    /// <summary>
    /// Runs the whole design on units whose outcomes under both arms are known, exactly as a live experiment with this seed would.
    /// With a frame, the units are its candidates, and they come back in the order of <see cref="Shuffle"/>.
    /// </summary>
    public TrialData Run(
        Covariates units,
        ReadOnlyMemory<double> controlOutcomes,
        ReadOnlyMemory<double> treatedOutcomes,
        IOracle? oracle,
        long seed,
        RunContext? context = null
    ) => RunArms(units, [controlOutcomes, treatedOutcomes], oracle, seed, context);

    /// <summary>As <see cref="Run"/>, with the outcomes under any number of arms, the control's first.</summary>
    public TrialData RunArms(Covariates units, IReadOnlyList<ReadOnlyMemory<double>> outcomesByArm, IOracle? oracle, long seed, RunContext? context = null)
    {
        if (units.Rows != Places || outcomesByArm.Count != Arms || outcomesByArm.Any(own => own.Length != Places))
        {
            throw new InputException($"The design has {Places} places, so it needs {Places} units with an outcome under each of its {Arms} arms.");
        }

        using var lottery = new Lottery(seed);
        var order = Shuffle(seed);
        var outcomes = ArmColumns.Of(Arms, arm => outcomesByArm[arm].Span.Gather(order));
        var source = new KnownOutcomes(HasFrame ? units.Take(order) : units, outcomes, lottery);
        BatchPolicy LearnChecked(int batch, Trial history, RunContext run) => Learn(batch, TrialData.Of(history), oracle, run);
        return TrialData.Of(BatchStep.RunAll(this, LearnChecked, source, context ?? new RunContext())!);
    }

    internal IAlgorithm AlgorithmWith(IOracle? oracle) => HasCovariates ? new Algorithm2(this, oracle) : new Algorithm1(this);

    /// <summary>The same batches and estimator, with equal shares throughout.</summary>
    internal Design WithEvenShares() => new(N, HasCovariates, Options with { Floor = EvenShare }) { History = History };

    /// <summary>The same choice of whom to enrol, with equal shares of the arms.</summary>
    internal Design WithEqualArms() => new(N, HasCovariates, Options) { History = History, HasEqualArms = true };

    internal Design InOneBatch() => new(N, HasCovariates, Options with { Batches = 1, BatchSizes = null });

    internal Design With(FittedHistory? history) => new(N, HasCovariates, Options) { History = history, HasEqualArms = HasEqualArms };

    internal Covariates? ForEstimation(Covariates? units, RunContext? context) =>
        HasCovariates && units is not null ? History?.AddMeanTo(units, context) ?? units : units;

    internal int StartOf(int batch) => _starts[batch - 1];

    internal int SizeOf(int batch) => _starts[batch] - _starts[batch - 1];

    /// <summary>The least probability of any arm in a batch. The paper's is c/(1 + c), with c = min(1, γ1/γk).</summary>
    /// <remarks>The first batch has the shares that suit equal noise, unless costs or history inform it.</remarks>
    internal double FloorOf(int batch, bool isInformed = false)
    {
        var usualShare = NeymanRule.TreatedShareIfEqual(Arms);
        var floor = Options.Floor ?? Math.Min(usualShare, SizeOf(1) / (SizeOf(1) + ((Arms - 1.0) * SizeOf(batch))));
        return batch == 1 && !isInformed && Costs.AreEqual && History is null ? Math.Max(floor, usualShare) : floor;
    }

    /// <summary>Whether a batch has earlier ones, and a floor that leaves room to learn from them. If not, nothing is fitted for it.</summary>
    internal bool Adapts(int batch) => batch > 1 && FloorOf(batch) < EvenShare;

    private void RequireEnoughToLearn(int batch, int rows, bool canFit)
    {
        if (rows < StartOf(batch) || (HasCovariates && !canFit))
        {
            var more = HasCovariates ? $", with their covariates{(HasFrame ? ", enrolment" : "")} and propensities, and from an oracle" : "";
            throw new InputException($"Batch {batch} learns from the {StartOf(batch)} units before it{more}.");
        }
    }
}
