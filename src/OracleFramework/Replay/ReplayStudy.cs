using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Studies;

namespace OracleFramework.Replay;

/// <summary>Shows what each design would have done on a past randomized trial, by streaming its shuffled rows through the design.</summary>
public sealed class ReplayStudy : Study
{
    private const string StudyKind = "replay";
    private const int MostShuffles = 20;
    private const int MostBuckets = 500;
    private readonly TrialData _past;
    private readonly double _leastProbability;
    private readonly int[] _bucketOfRow;
    private readonly Contender[] _contenders;
    private readonly ReplayOutline _outline;

    /// <summary>Checks the settings and lays out the study. An n larger than the trial supports is refused with the largest that it does.</summary>
    public ReplayStudy(TrialData trial, ReplayOptions options)
        : base(options.Replications, mostParts: 200, options.Seed)
    {
        Require.SomeAndDistinct("design", options.Designs);
        foreach (var name in options.Designs)
        {
            Require.OneOf("design for a replay", name, [.. DesignNames.All.Except([DesignNames.GeneralizedNeyman])]);
        }

        if (trial.HasCovariates)
        {
            Require.SomeAndDistinct("oracle", [.. options.Oracles.Select(oracle => oracle.Name)]);
        }

        var warnings = new List<string>();
        _past = TrialPreparation.Complete(trial, warnings);
        var (treated, control) = ArmMoments.Of(_past.Treated.Span, _past.Outcomes.Span);
        if (treated.Variance + control.Variance == 0)
        {
            throw new InputException("The outcome does not vary within either arm, so there is no variance to compare.");
        }

        _leastProbability = RejectionSampler.LeastProbability(_past);
        (Design, var largest) = ChooseDesign(options);
        var names = options.Designs.Union([DesignNames.Balanced, DesignNames.Unadjusted]);
        _contenders = [.. names.SelectMany(name => Contender.Named(name, Design, options.Oracles, Contender.NeymanShare(treated.Sd, control.Sd)))];

        var units = _past.Clusters.IsEmpty
            ? [.. Enumerable.Range(0, _past.Rows).Select(row => new[] { row })]
            : Partition.ByLabel(_past.Clusters.Span);
        var order = new RandomSource(Seed, "buckets").Permutation(units.Length);
        _bucketOfRow = new int[_past.Rows];
        for (var i = 0; i < units.Length; i++)
        {
            Array.ForEach(units[order[i]], row => _bucketOfRow[row] = i % MostBuckets);
        }

        warnings.AddRange(
            _past.Clusters.IsEmpty ? [] : ["The replayed designs assign single units, not clusters; the clusters only widen the intervals."]
        );
        var digest = DataDigest.Of(
            _past.Covariates,
            _past.Outcomes,
            _past.Propensities,
            _bucketOfRow.Select((bucket, row) => bucket + (_past.Treated.Span[row] ? 0.5 : 0)).ToArray()
        );
        ReplayCell[] cells =
        [
            .. _contenders.Select(contender => new ReplayCell(contender.Name, contender.OracleName, [.. contender.Design.BatchSizes])),
        ];
        var scale = (treated.Variance + control.Variance) / Design.N;
        _outline = new ReplayOutline(
            digest,
            _past.Rows,
            largest,
            Math.Min(units.Length, MostBuckets),
            scale,
            Replications,
            Seed,
            Design.Options,
            cells,
            [.. warnings]
        );
    }

    /// <summary>The resolved low-switching design.</summary>
    public Design Design { get; }

    private protected override string Kind => StudyKind;

    private protected override object Outline => _outline;

    /// <summary>The result of a study from all its shards.</summary>
    public static ReplayResult Merge(IEnumerable<StudyShard> shards)
    {
        var (outline, parts) = StudyShard.Join<ReplayOutline>(StudyKind, shards);
        return outline.Summarize(Sum(parts));
    }

    /// <summary>Runs every reshuffle. The context gives threads, cancellation and progress; the seed is the study's.</summary>
    public ReplayResult Run(RunContext? context = null) => _outline.Summarize(Sum(RunParts(1, 1, context)));

    /// <summary>One replay: its scores, and the past row in each place. A shuffle that runs out of rows, which is rare, is drawn again.</summary>
    internal (Scores Scores, int[] Rows) Replay(int cell, int replication, RunContext context)
    {
        var contender = _contenders[cell];
        for (var shuffle = 0; shuffle < MostShuffles; shuffle++)
        {
            // Sampling with the adaptive design's bound gives all designs nearly the same rows, which sharpens their comparison.
            var sampler = new RejectionSampler(
                _past,
                Design,
                _leastProbability,
                new RandomSource(Seed, "replay", ((long)replication * MostShuffles) + shuffle),
                context
            );
            if (contender.Run(sampler.Log, context, sampler.Enrol) is { } trial)
            {
                return (contender.Score(trial, context), sampler.Rows);
            }
        }

        throw new InputException(
            $"The trial keeps running out of rows for {contender.Name} at n = {Design.N}. Check the propensity against the arms' counts, or give a smaller n."
        );
    }

    private protected override double[] RunPart(int first, int end, RunContext context)
    {
        var totals = _outline.NewTotals();
        for (var replication = first; replication < end; replication++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var replays = _contenders.Select((_, cell) => Replay(cell, replication, context));
            _outline.Add(totals, [.. replays.Select(replay => (replay.Scores.Influences(), _bucketOfRow.Gather(replay.Rows)))]);
        }

        return totals;
    }

    private (Design Design, int Largest) ChooseDesign(ReplayOptions options)
    {
        Design? Supported(int n)
        {
            try
            {
                var design = new Design(
                    n,
                    _past.HasCovariates,
                    options.Design with
                    {
                        BatchSizes = null,
                        Batches = options.Design.BatchSizes?.Count ?? options.Design.Batches,
                    }
                );
                return RejectionSampler.Supports(_past.Rows, _leastProbability, design) ? design : null;
            }
            catch (InputException)
            {
                return null;
            }
        }

        var wanted = options.N ?? options.Design.TotalSize;
        var given = new Design(wanted ?? 1_000_000, _past.HasCovariates, options.Design);
        var largest = (int)(2 * _leastProbability * _past.Rows);
        while (largest > 0 && Supported(largest) is null)
        {
            largest -= Math.Max(1, largest / 2000);
        }

        var reason = FormattableString.Invariant(
            $"No row is used twice, and with a logged probability as low as {_leastProbability:0.###} a unit can take {(1 - given.FloorOf(given.BatchSizes.Count)) / _leastProbability:0.#} rows."
        );
        if (
            wanted is null ? largest == 0
            : options.Design.BatchSizes is null ? wanted > largest
            : !RejectionSampler.Supports(_past.Rows, _leastProbability, given)
        )
        {
            throw new InputException(
                largest == 0
                    ? $"The trial's {_past.Rows} rows are too few to replay this design. {reason}"
                    : $"n = {wanted} is more than the trial's {_past.Rows} rows support; the largest n is {largest}. {reason}"
            );
        }

        return (wanted is null ? Supported(largest)! : given, Math.Max(largest, wanted ?? 0));
    }
}
