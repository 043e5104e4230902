using static System.FormattableString;

namespace OracleFramework.Estimation;

/// <summary>A trial's blocks within its batches, and the probabilities that its units are scored with.</summary>
/// <param name="Trial">The units that can be used, with those probabilities.</param>
/// <param name="Kept">Their rows in the trial as it was given.</param>
/// <param name="Rows">The units of each stratum.</param>
/// <param name="AreCounted">Whether the probabilities are the arms' shares of each stratum, so that the analysis takes its counts as fixed.</param>
internal sealed record Strata(Trial Trial, int[] Kept, int[][] Rows, bool AreCounted)
{
    // With more of the units than this in several strata of one arm, the arms were not dealt out within strata.
    private const double MostShareOneArmed = 0.1;

    // A batch with outcomes this much scarcer than the fullest one's would give its few units most of the variance.
    private const double LeastRelativeResponse = 0.2;

    /// <param name="given">The trial. Unknown probabilities are always replaced by shares.</param>
    /// <param name="prefersCounts">Whether to replace known ones too, where they are the same throughout each stratum.</param>
    /// <param name="notices">Receives what was left out.</param>
    public static Strata Of(Trial given, bool prefersCounts, List<Notice> notices)
    {
        given.RequireTwoInEachArm();
        if (given.HasFrame)
        {
            return OfFrame(given, notices);
        }

        var (trial, kept) = Without(given, Spans.AllRows(given.Rows), ScarceBatches(given, notices));
        var strata = Partition.ByStratum(trial);
        var oneArmed = Array.FindAll(strata, rows => trial.CountByArm(rows).Contains(0));
        var manyAreOneArmed = oneArmed.Length > 1 && oneArmed.Sum(rows => rows.Length) > MostShareOneArmed * trial.Rows;
        if (
            trial.Probabilities is { } known
            && (!prefersCounts || manyAreOneArmed || strata.Any(rows => rows.Any(row => !known.AreSameIn(row, rows[0]))))
        )
        {
            return new Strata(trial, kept, strata, AreCounted: false);
        }

        if (oneArmed.Length > 0)
        {
            notices.Add(OneArmed(trial, oneArmed, isFatal: oneArmed.Length == strata.Length || (manyAreOneArmed && trial.Blocks.IsEmpty)));
            (trial, kept) = Without(trial, kept, oneArmed);
            strata = Partition.ByStratum(trial);
        }

        return new Strata(trial with { Probabilities = Shares(trial, strata) }, kept, strata, AreCounted: true);
    }

    /// <summary>What is assumed of a trial whose probabilities are unknown and that names no blocks.</summary>
    public static IEnumerable<Notice> Assumption(Trial given)
    {
        if (given.Probabilities is null && given.Blocks.IsEmpty)
        {
            var share = (double)given.Arms.Span.Count(Arm.Treated) / given.Rows;
            var (used, where) = (given.ArmCount, given.Batches.IsEmpty) switch
            {
                (Arm.Two, true) => (Invariant($"the treated share ({share:0.####})"), "for all units"),
                (Arm.Two, false) => ("each batch's treated share", "in each batch"),
                (_, true) => ("each arm's share", "of each arm for all units"),
                _ => ("each arm's share of each batch", "of each arm in each batch"),
            };
            var message = $"No propensity was given, so {used} is used. This assumes a randomized trial with one probability {where}.";
            yield return new Notice("assumed-propensity", message).With("share", share);
        }
    }

    /// <summary>A frame's probabilities are always used as they are. A batch that is left out takes all its candidates with it.</summary>
    private static Strata OfFrame(Trial given, List<Notice> notices)
    {
        var enrolled = given.Enrolled();
        var scarce = Array.ConvertAll(ScarceBatches(enrolled, notices), rows => given.Batches.Span.RowsEqualTo(enrolled.Batches.Span[rows[0]]));
        var (trial, kept) = Without(given, Spans.AllRows(given.Rows), scarce);
        return new Strata(trial, kept, Partition.ByStratum(trial), AreCounted: false);
    }

    /// <summary>Batches whose outcomes are mostly yet to come, as at an early look. Which they are depends on no outcome's value.</summary>
    private static int[][] ScarceBatches(Trial trial, List<Notice> notices)
    {
        if (trial.Batches.IsEmpty || !trial.HasLoss)
        {
            return [];
        }

        var batches = Partition.ByBatch(trial);
        double Response(int[] rows) => (double)rows.Count(trial.IsObserved) / rows.Length;
        bool LostTooMuchOfAnArm(int[] rows) =>
            trial.CountByArm(rows).Zip(trial.CountByArm(Array.FindAll(rows, trial.IsObserved))).Any(arm => arm.Second < Math.Min(2, arm.First));
        var usable = Array.FindAll(batches, rows => !LostTooMuchOfAnArm(rows));
        if (usable.Length == 0)
        {
            return [];
        }

        // The fullest of the batches that hold most outcomes, so that a few early answers in a new batch set no standard.
        var standard = Response(usable.MaxBy(rows => rows.Count(trial.IsObserved))!);
        var scarce = Array.FindAll(batches, rows => LostTooMuchOfAnArm(rows) || Response(rows) < LeastRelativeResponse * standard);
        if (scarce.Length > 0)
        {
            var (units, outcomes) = (scarce.Sum(rows => rows.Length), scarce.Sum(rows => rows.Count(trial.IsObserved)));
            var message = $"{scarce.Length} batch(es), with {outcomes} outcome(s) for {units} units, have too few outcomes and are left out whole.";
            notices.Add(new Notice("batches-left-out", message).With("batches", scarce.Length).With("units", units).With("outcomes", outcomes));
        }

        return scarce;
    }

    private static Notice OneArmed(Trial trial, int[][] strata, bool isFatal)
    {
        var (noun, plural) = trial.Blocks.IsEmpty ? ("batch", "batch(es)") : ("block", "block(s)");
        var units = strata.Sum(rows => rows.Length);
        var fault = $"{strata.Length} {plural}, with {units} of the {trial.Rows} units, lack an arm";
        var reason = trial.ArmCount == Arm.Two ? "so they hold no comparison " : "";
        return isFatal
            ? throw new InputException(
                $"Not estimable: {fault}. Give the propensity, or leave the {noun} column out; if whole groups of units shared an arm, give those as clusters."
            )
            {
                Settings = [nameof(TrialData.Propensities), nameof(TrialData.Clusters)],
            }
            : new Notice("one-armed-strata", $"{fault}, {reason}and are left out. The effect is that in the other units.")
                .With("strata", strata.Length)
                .With("units", units);
    }

    private static (Trial Trial, int[] Kept) Without(Trial trial, int[] kept, int[][] parts)
    {
        if (parts.Length == 0)
        {
            return (trial, kept);
        }

        var gone = parts.SelectMany(rows => rows).ToHashSet();
        var rest = Spans.RowsWhere(trial.Rows, row => !gone.Contains(row));
        var smaller = trial.Take(rest);
        smaller.RequireTwoInEachArm();
        return (smaller, kept.Gather(rest));
    }

    private static ArmColumns Shares(Trial trial, int[][] strata)
    {
        var probabilities = ArmColumns.Zeros(trial.ArmCount, trial.Rows);
        foreach (var rows in strata)
        {
            var shares = Array.ConvertAll(trial.CountByArm(rows), count => (double)count / rows.Length);
            Array.ForEach(rows, row => probabilities.SetRow(row, shares));
        }

        return probabilities;
    }
}
