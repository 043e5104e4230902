using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Studies;

namespace OracleFramework.Simulation;

/// <summary>One simulated experiment's comparison of each arm with the control, and their variance above V* by cause.</summary>
internal readonly record struct SimulatedRun(Comparison[] Comparisons, double Allocation, double Model);

/// <summary>A design at one n, with its V* and the part of that which is noise.</summary>
internal sealed record SimulatedSize(Design Design, double Bound, double LeastNoise);

/// <summary>Runs designs on a scenario's units, and splits each run's excess variance into allocation and model from the truth.</summary>
internal sealed class SimulatedTrial(Scenario scenario, SimulatedSize size, int? historySize, long seed, RunContext context) : IUnitSource, IDisposable
{
    private readonly Lottery _lottery = new(seed);
    private readonly int[] _treatments = Spans.AllRows(scenario.Arms)[Arm.Treated..];
    private Cohort _cohort = null!;
    private RandomSource _noise = null!;
    private BestEnrolment? _best;
    private Func<IOracle?, FittedHistory>? _historyOf;
    private long _replication;

    public TrialLog Log { get; } = new(scenario.Arms, size.Design.Places);

    private int Places => size.Design.Places;

    /// <summary>Draws the units that all designs of a replication share.</summary>
    public void Begin(long replication)
    {
        _replication = replication;

        // Without covariates every cohort is the same.
        if (scenario.Dimension > 0 || _cohort is null)
        {
            _cohort = new Cohort(scenario, Places, new RandomSource(seed, "units", replication));
        }

        Log.Units = _cohort.Covariates;
        _best = size.Design.HasFrame ? new BestEnrolment(size.Design, _cohort.Sds) : null;
        if (historySize is { } rows)
        {
            var random = new RandomSource(seed, "history", replication);
            _historyOf = Contender.HistoryFits(new Cohort(scenario, rows, random).AsEvenTrial(random), size.Design, context);
        }
    }

    public SimulatedRun Run(Contender contender)
    {
        _noise = new RandomSource(seed, "outcomes", _replication);
        contender = contender.With(_historyOf);
        var isBound = contender.Name == DesignNames.GeneralizedNeyman;
        var trial = BatchStep.RunAll(contender.Design, isBound ? TruePolicy : contender.Learn, this, context)!;
        if (isBound)
        {
            return new SimulatedRun(Compare(new ArmScores(trial, _cohort.Means)), Allocation: 0, Model: 0);
        }

        if (contender.Oracle is null)
        {
            return Difference(trial, contender.PoolsBatches ? [trial.Rows] : contender.Design.BatchSizes);
        }

        var (comparisons, withTrueMeans) = (Compare(contender.Score(trial, context)), new ArmScores(trial, _cohort.Means));
        var gaps = _treatments.Zip(comparisons, (arm, own) => own.Difference.Value - Moments.Of(withTrueMeans.Values(Contrast.Effect(arm))).Mean);
        return new SimulatedRun(comparisons, Allocation(), gaps.Sum(gap => gap * gap));
    }

    public bool Assign(BatchPolicy policy, RunContext context)
    {
        Log.Draw(policy, _lottery, _replication, context);
        return true;
    }

    public void Observe(int start, int count) => Log.Observe(start, count, (arms, outcomes) => _cohort.Reveal(start, arms, _noise, outcomes));

    public void Dispose() => _lottery.Dispose();

    private Comparison[] Compare(ArmScores scores)
    {
        var shapes = ResidualShapes.Of(scores);
        return Array.ConvertAll(_treatments, arm => Comparison.Of(scores, arm, shapes));
    }

    private BatchPolicy TruePolicy(int batch, Trial history, RunContext context) =>
        new(batch, ..Places, [(IAllocation?)_best ?? new TrueNeyman(_cohort.Sds)], IndependentDraws.Instance) { Arms = scenario.Arms, HasFrame = _best is not null };

    /// <summary>A difference in means has the variance of scores whose μ̂ is the arm's marginal mean, so both terms have closed forms.</summary>
    private SimulatedRun Difference(Trial trial, IReadOnlyList<int> sizes)
    {
        var population = scenario.Population;
        var difference = new BatchDifference(trial, sizes);
        var (variance, allocation) = (0.0, -size.LeastNoise);
        for (var k = 0; k < sizes.Count; k++)
        {
            var weight = (double)sizes[k] / trial.Rows / trial.Rows;
            for (var arm = 0; arm < scenario.Arms; arm++)
            {
                var share = (double)difference.Cells[k][arm].Count / sizes[k];
                var counted = weight * NeymanRule.Comparisons(arm, scenario.Arms);
                variance += counted * population.Outcomes[arm].Variance / share;
                allocation += counted * population.Noise[arm] / share;
            }
        }

        var model = scenario.Dimension == 0 ? 0 : variance - allocation - size.Bound;
        return new SimulatedRun(Array.ConvertAll(_treatments, difference.Compare), allocation, model);
    }

    /// <summary>(1/n²) Σi [Σa σa²/pa − (Σa σa)²] of the weighted sds, written as a sum of squares so that it is never negative.</summary>
    private double Allocation()
    {
        if (_best is not null)
        {
            return (_best.MeanNoiseUnder(Log.Probabilities) - _best.MeanNoise) / Places;
        }

        var (sum, weighted) = (0.0, NeymanRule.Weighted(_cohort.Sds));
        Span<double> sds = stackalloc double[scenario.Arms];
        for (var row = 0; row < Places; row++)
        {
            weighted.GetRow(row, sds);
            var total = 0.0;
            foreach (var sd in sds)
            {
                total += sd;
            }

            for (var arm = 0; arm < sds.Length; arm++)
            {
                var gap = sds[arm] - (Log.Probabilities[arm, row] * total);
                sum += gap * gap / Log.Probabilities[arm, row];
            }
        }

        return sum / Places / Places;
    }

    /// <summary>e*(x) for a whole cohort, from its true sds.</summary>
    private sealed class TrueNeyman(ArmColumns sds) : IAllocation
    {
        public void Allocate(Covariates units, ArmColumns probabilities, RunContext? context) =>
            NeymanRule.ForKnownSds.AllocateEach(sds, probabilities);
    }
}
