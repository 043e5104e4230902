using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Studies;

namespace OracleFramework.Replay;

/// <summary>Shows what each design would have done on a past randomized trial, by streaming its shuffled rows through the design.</summary>
public sealed class ReplayStudy : Study
{
    private const string StudyKind = "replay";
    private const int MostParts = 200;

    // A shuffle runs out of rows about once in a thousand, so this many in a row means that the propensity is wrong.
    private const int MostShuffles = 20;

    // Enough to measure the trial's sampling error to about 3%, and few enough to keep shards small.
    private const int MostBuckets = 500;

    private readonly Trial _past;
    private readonly int[] _bucketOfRow;
    private readonly Contender[] _contenders;
    private readonly ReplayOutline _outline;

    /// <summary>Checks the settings and lays out the study. An n larger than the trial supports is refused with the largest that it does.</summary>
    public ReplayStudy(TrialData trial, ReplayOptions options)
        : base(options.Replications, MostParts, options.Seed)
    {
        var given = trial.ToTrial();
        Validate(options, given.HasCovariates);
        var notices = new List<Notice>();
        _past = TrialPreparation.Complete(given, notices);
        var outcomes = ArmMoments.Of(_past);
        var totalVariance = outcomes.Sum(arm => arm.Variance);
        if (totalVariance == 0)
        {
            throw new InputException("The outcome does not vary within any arm, so there is no variance to compare.");
        }

        (Design, var largest) = new ReplaySize(_past, options.Design.ForArms(_past.ArmCount), options.HistorySize ?? 0).Choose(options.N);
        var names = options.Designs.Union(Design.HasFrame ? [DesignNames.Targeted] : []).Union([DesignNames.Balanced, DesignNames.Unadjusted]);
        _contenders = [.. names.SelectMany(name => Contender.Named(name, Design, options.Oracles, outcomes))];
        _bucketOfRow = Buckets(_past, new RandomSource(Seed, "buckets"));
        if (_past.IsClustered)
        {
            notices.Add(
                new Notice("clusters-not-replayed", "The replayed designs assign single units, not clusters; the clusters only widen the intervals.")
            );
        }

        _outline = new ReplayOutline(
            Digest(),
            _past.Rows,
            largest,
            Buckets: _bucketOfRow.Max() + 1,
            Scale: totalVariance / Design.N,
            Replications,
            Seed,
            Design.Options,
            Cells: [.. _contenders.Select(contender => new ReplayCell(contender.Name, contender.OracleName, [.. contender.Design.BatchSizes]))],
            notices.Messages(),
            notices.Count > 0 ? [.. notices.Select(StoredNotice.Of)] : null,
            SpendingTally.Of(_contenders, Design, options.HistorySize, () => _past.Covariates!),
            _past.ArmCount > Arm.Two ? [.. Spans.AllRows(_past.ArmCount).Select(_past.LabelOf)] : null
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
    internal (ArmScores Scores, int[] Rows) Replay(int cell, int replication, RunContext context) =>
        Replay(_contenders[cell], replication, Split(replication, context), context);

    private (ArmScores Scores, int[] Rows) Replay(Contender contender, int replication, Reshuffle split, RunContext context)
    {
        contender = contender.With(split.HistoryOf);
        for (var shuffle = 0; shuffle < MostShuffles; shuffle++)
        {
            // Sampling with the adaptive design's bound gives all designs nearly the same rows, which sharpens their comparison.
            var random = new RandomSource(Seed, "replay", ((long)replication * MostShuffles) + shuffle);
            var sampler = new RejectionSampler(split.Units, Design, random, split.HistoryOf is not null);
            if (BatchStep.RunAll(contender.Design, contender.Learn, sampler, context) is { } trial)
            {
                return (contender.Score(trial, context), split.Rows.Gather(sampler.Rows));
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
            var split = Split(replication, context);
            ReplayedRun Run(Contender contender) =>
                Design.HasFrame ? OnFrame(contender, replication, split, context) : Measure(Replay(contender, replication, split, context));
            _outline.Add(totals, Array.ConvertAll(_contenders, Run));
        }

        return totals;
    }

    private static void Validate(ReplayOptions options, bool hasCovariates)
    {
        History.CheckSize(options.HistorySize);
        Require.SomeAndDistinct("design", options.Designs);
        foreach (var name in options.Designs)
        {
            Require.OneOf("design for a replay", name, [.. DesignNames.Known.Except([DesignNames.GeneralizedNeyman])]);
        }

        if (hasCovariates)
        {
            Require.SomeAndDistinct("oracle", [.. options.Oracles.Select(oracle => oracle.Name)]);
        }
    }

    /// <summary>Deals the trial's independent units, rows or clusters, into random buckets.</summary>
    private static int[] Buckets(Trial past, RandomSource random)
    {
        var units = past.IsClustered ? Partition.ByLabel(past.Clusters.Span) : [.. Enumerable.Range(0, past.Rows).Select(row => new[] { row })];
        var bucketOfRow = new int[past.Rows];
        foreach (var (position, unit) in random.Permutation(units.Length).Index())
        {
            Array.ForEach(units[unit], row => bucketOfRow[row] = position % MostBuckets);
        }

        return bucketOfRow;
    }

    /// <summary>Sets some rows aside as history, and of the rest takes the frame's candidates. Without either, every row stays in its place.</summary>
    private Reshuffle Split(int replication, RunContext context)
    {
        var historySize = _outline.Spending?.HistorySize ?? 0;
        if (historySize == 0 && !Design.HasFrame)
        {
            return new Reshuffle(_past, Spans.AllRows(_past.Rows), null);
        }

        var order = new RandomSource(Seed, "history and frame", replication).Permutation(_past.Rows);
        var rows = order[historySize..][..(Design.Options.FrameSize ?? (_past.Rows - historySize))];
        return new Reshuffle(_past.Take(rows), rows, historySize > 0 ? Contender.HistoryFits(_past.Take(order.AsSpan(0, historySize)), Design, context) : null);
    }

    private ReplayedRun OnFrame(Contender contender, int replication, Reshuffle split, RunContext context)
    {
        var random = new RandomSource(Seed, "replay", replication);
        var replay = new FrameReplay(split.Units, Array.ConvertAll(split.Rows, _ => random.NextDouble()));
        var (trial, effects) = replay.Run(contender.With(split.HistoryOf), context);
        return new ReplayedRun(trial, effects, _bucketOfRow.Gather(split.Rows));
    }

    private ReplayedRun Measure((ArmScores Scores, int[] Rows) replay)
    {
        ReplayedEffect EffectOf(int arm)
        {
            var scores = replay.Scores.Values(Contrast.Effect(arm));
            return new ReplayedEffect(Moments.Of(scores).Mean, Variance.UnitTerms(scores, replay.Scores.Layout));
        }

        return new ReplayedRun(replay.Scores.Trial, [.. _past.TreatedArms.Select(EffectOf)], _bucketOfRow.Gather(replay.Rows));
    }

    private string Digest()
    {
        double[] bucketsAndArms = [.. _bucketOfRow.Select((bucket, row) => bucket + ((double)_past.Arms.Span[row] / _past.ArmCount))];
        double[] probabilities = [.. _past.TreatedArms.SelectMany(arm => _past.Probabilities![arm].ToArray())];
        return DataDigest.Of(_past.Covariates, _past.Outcomes, probabilities, bucketsAndArms);
    }

    /// <summary>The rows that one replication's designs draw on, their places in the trial, and what the rows set aside taught.</summary>
    private sealed record Reshuffle(Trial Units, int[] Rows, Func<IOracle?, FittedHistory>? HistoryOf);
}
