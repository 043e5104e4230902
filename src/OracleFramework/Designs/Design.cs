using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Designs;

/// <summary>
/// The low-switching design: a few batches, each assigned by a policy learned from the batches before it.
/// Simulation, replay and live experiments all run on this class. It is immutable; the caller keeps the history.
/// </summary>
public sealed class Design
{
    private const double DefaultFloor = 0.05;
    private const double DefaultBeta = 0.5;
    private const int MostDefaultBatches = 4;
    private const int PaperBatches = 3;
    private const int MostUnits = 1_000_000_000;
    private readonly int[] _sizes;

    /// <summary>Resolves the options for n units. An n too small for the batches is refused with the least that works.</summary>
    public Design(int n, bool hasCovariates, DesignOptions? options = null)
    {
        options ??= new DesignOptions();
        Require.OneOf("preset", options.Preset, DesignOptions.Presets);
        Require.OneOf("schedule", options.Schedule, DesignOptions.Schedules);
        Require.InRange("n", n, 1, MostUnits);
        Require.InRange("batches", options.Batches, 1, 100);
        Require.InRange("beta", options.Beta, 0.001, 1);
        Require.InRange("floor", options.Floor, 0.0001, 0.5);
        (N, HasCovariates) = (n, hasCovariates);

        var paper = options.Preset == "paper";
        var schedule = options.Schedule
            ?? (
                options.Beta is not null || (paper && hasCovariates) ? BatchSchedule.Algorithm2
                : paper ? BatchSchedule.Algorithm1
                : BatchSchedule.Geometric
            );
        var batches = options.Batches
            ?? (paper ? PaperBatches : (int)Math.Clamp(n / BatchSchedule.FirstBatch(n, hasCovariates), 1, MostDefaultBatches));
        _sizes = options.BatchSizes is null
            ? new BatchSchedule(schedule, batches, options.Beta ?? DefaultBeta, hasCovariates).Sizes(n)
            : CheckedSizes(options);
        Options = options with
        {
            Batches = _sizes.Length,
            BatchSizes = BatchSizes,
            Schedule = options.BatchSizes is null ? schedule : options.Schedule,
            Beta = options.Beta ?? (options.BatchSizes is null && schedule == BatchSchedule.Algorithm2 ? DefaultBeta : null),
            Floor = options.Floor ?? (paper ? null : DefaultFloor),
            Pool = options.Pool ?? !paper,
            Shrink = options.Shrink ?? !paper,
        };
    }

    /// <summary>The number of units.</summary>
    public int N { get; }

    /// <summary>Whether this is the design with covariates and two groups (Algorithm 2), or the one without (Algorithm 1).</summary>
    public bool HasCovariates { get; }

    /// <summary>The options with everything resolved. Stored and passed back, they give this same design in every release.</summary>
    public DesignOptions Options { get; }

    /// <summary>The size of each batch.</summary>
    public IReadOnlyList<int> BatchSizes => _sizes.AsReadOnly();

    /// <summary>The estimator settings that belong to this design.</summary>
    public EstimationOptions Estimation => new() { LastBatchOnly = Options.Pool != true, Thin = Options.Thin };

    /// <summary>The policy of a batch, from 1. Each group's part of it depends on that group's earlier units alone.</summary>
    /// <param name="batch">The batch to be assigned.</param>
    /// <param name="history">The units assigned so far in order of arrival, with their propensities; NaN for outcomes not yet in. Batch 1 needs none.</param>
    /// <param name="oracle">Learns the sds. The design without covariates needs none.</param>
    /// <param name="context">Its seed is for tuning only; never pass the secret that assigns arms.</param>
    public BatchPolicy Learn(int batch, TrialData? history = null, IOracle? oracle = null, RunContext? context = null)
    {
        Require.InRange("batch", batch, 1, _sizes.Length);
        if (batch > 1)
        {
            history?.Validate();
            if (
                history is null
                || history.Rows < StartOf(batch)
                || (HasCovariates && (!history.HasCovariates || history.Propensities.IsEmpty || oracle is null))
            )
            {
                throw new InputException(
                    $"Batch {batch} learns from the {StartOf(batch)} units before it{(HasCovariates ? ", with their covariates and propensities, and from an oracle" : "")}."
                );
            }
        }

        return LearnUnchecked(batch, history, oracle, context ?? new RunContext());
    }

    /// <summary>Runs the whole design on units whose outcomes under both arms are known, exactly as a live experiment with this seed would.</summary>
    public TrialData Run(
        Covariates units,
        ReadOnlyMemory<double> controlOutcomes,
        ReadOnlyMemory<double> treatedOutcomes,
        IOracle? oracle,
        long seed,
        RunContext? context = null
    )
    {
        if (units.Rows != N || controlOutcomes.Length != N || treatedOutcomes.Length != N)
        {
            throw new InputException($"The design has {N} places, so it needs {N} units with an outcome under each arm.");
        }

        var log = new TrialLog(N) { Units = units };
        using var lottery = new Lottery(seed);
        for (var batch = 1; batch <= _sizes.Length; batch++)
        {
            var policy = Learn(batch, log.Before(StartOf(batch)), oracle, context);
            log.Assign(policy, lottery.Tickets(0, policy.Start, policy.Size), context);
            for (var row = policy.Start; row < policy.Start + policy.Size; row++)
            {
                log.Outcomes[row] = (log.Treated[row] ? treatedOutcomes : controlOutcomes).Span[row];
            }
        }

        return log.Before(N);
    }

    internal static int GroupOf(int position) => (position % 2) + 1;

    internal int StartOf(int batch)
    {
        var start = 0;
        for (var earlier = 0; earlier < batch - 1; earlier++)
        {
            start += _sizes[earlier];
        }

        return start;
    }

    /// <summary>The least probability of either arm in a batch. The paper's is c/(1 + c), with c = min(1, γ1/γk).</summary>
    internal double FloorOf(int batch) => batch == 1 ? 0.5 : Options.Floor ?? Math.Min(0.5, (double)_sizes[0] / (_sizes[0] + _sizes[batch - 1]));

    /// <summary>The positions that a batch's policy learns from.</summary>
    internal Range LearnsFrom(int batch) => (Options.Pool == true ? 0 : StartOf(batch - 1))..StartOf(batch);

    internal BatchPolicy LearnUnchecked(int batch, TrialData? history, IOracle? oracle, RunContext context)
    {
        var (start, size, floor) = (StartOf(batch), _sizes[batch - 1], FloorOf(batch));
        if (!HasCovariates)
        {
            var share = floor < 0.5 ? Share(history!, LearnsFrom(batch), floor) : 0.5;
            return new BatchPolicy(batch, start, size) { TreatedCount = ShareRule.TreatedCount(share, size, Options.Floor ?? 0) };
        }

        LearnedAllocation[] groups = [LearnedAllocation.Even("50/50"), LearnedAllocation.Even("50/50")];
        if (floor < 0.5)
        {
            var (first, outcomes) = (LearnsFrom(batch).Start.Value, history!.Outcomes[..start].ToArray());
            context.For(2, index =>
            {
                var own = history.Take(Spans.RowsWhere(start, row => row >= first && GroupOf(row) == index + 1 && !double.IsNaN(outcomes[row])));
                groups[index] = LearnedAllocation.Learn(own, oracle!, Options, floor, context.Child("policy", (2 * batch) + index, 2));
            });
        }

        return new BatchPolicy(batch, start, size)
        {
            Groups = [.. groups],
            Notes = [$"Group 1: {groups[0].Description}.", $"Group 2: {groups[1].Description}."],
        };
    }

    private double Share(TrialData history, Range range, double floor)
    {
        var treated = history.Treated.Span[range];
        var outcomes = history.Outcomes.Span[range];
        if (System.Numerics.Tensors.TensorPrimitives.IsNaNAny(outcomes))
        {
            var known = Spans.RowsWhere(outcomes.Length, row => !double.IsNaN(history.Outcomes.Span[range][row]));
            treated = treated.Gather(known);
            outcomes = outcomes.Gather(known);
        }

        return ShareRule.Share(treated, outcomes, Options.Shrink == true, floor);
    }

    private int[] CheckedSizes(DesignOptions options)
    {
        int[] sizes = [.. options.BatchSizes!];
        var (total, least) = (sizes.Sum(size => (long)size), BatchSchedule.LeastBatch(HasCovariates));
        var fault =
            total != N ? $"they sum to {total}, but n is {N}"
            : sizes.Min() < least ? $"each must be at least {least}"
            : options.Batches is { } batches && batches != sizes.Length ? $"there are {sizes.Length}, but batches is {batches}; give one or the other"
            : null;
        return fault is null ? sizes : throw new InputException($"The batch sizes {string.Join(", ", sizes)} cannot be used: {fault}.");
    }
}
