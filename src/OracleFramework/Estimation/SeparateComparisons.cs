using OracleFramework.Oracles;
using OracleFramework.Wording;

namespace OracleFramework.Estimation;

/// <summary>
/// Several arms, of which some block or batch lacks one, as when a site offered only some of them. Leaving it out for all would waste
/// the comparisons that it does hold, so each arm and the control are analysed as a trial of their own, in the strata that have both.
/// </summary>
internal static class SeparateComparisons
{
    /// <summary>Known probabilities say that every arm could have been drawn everywhere, which <see cref="Strata"/> allows for.</summary>
    public static bool AreNeeded(Trial trial) =>
        trial is { ArmCount: > Arm.Two, Probabilities: null }
        && Partition
            .ByStratum(trial)
            .Select(trial.CountByArm)
            .Any(counts => counts.Contains(0) && trial.TreatedArms.Any(arm => HoldsBoth(counts, arm)));

    public static OutcomeAnalysis Of(string outcome, Trial trial, IOracle? oracle, EstimationOptions options, RunContext context)
    {
        trial.RequireTwoInEachArm();
        var notices = new List<Notice>();
        var (given, cap) = Capping.Apply(Ratios.WithWholePairs(trial, notices), options.Cap, notices);
        Stratum[] strata = [.. Partition.ByStratum(given).Select(rows => new Stratum(rows, given.CountByArm(rows)))];
        notices.AddRange([Explanation(given, strata), .. LossChecks.OfCounts(given)]);

        int[] arms = [.. given.TreatedArms];
        OutcomeAnalysis Analyse(int index, RunContext own)
        {
            var rows = RowsOfPair(given, strata, arms[index]);
            var pair = OutcomeAnalysis.Of(outcome, Pair(given.Take(rows), arms[index]), oracle, options with { Cap = null }, own);
            var effect = pair.Effects.Single();
            return new OutcomeAnalysis(
                [effect with { Cap = cap, Units = effect.Units.Among(rows, given.Rows) }],
                [.. pair.Notices.Where(notice => !notices.Exists(ofAll => ofAll.Code == notice.Code))]
            );
        }

        var all = new AnalysisParts("Arm", "comparison").Analyse(Array.ConvertAll(arms, given.LabelOf), Analyse, context);
        return all with { Notices = [.. notices, .. all.Notices] };
    }

    private static bool HoldsBoth(int[] counts, int arm) => counts[arm] > 0 && counts[Arm.Control] > 0;

    private static string Noun(Trial trial) => trial.Blocks.IsEmpty ? "batch" : "block";

    private static int[] RowsOfPair(Trial trial, Stratum[] strata, int arm)
    {
        var shared = strata.Where(stratum => HoldsBoth(stratum.Counts, arm)).SelectMany(stratum => stratum.Rows);
        int[] rows = [.. shared.Where(row => trial.Arms.Span[row] is var own && (own == arm || own == Arm.Control)).Order()];
        return rows.Length > 0 ? rows : throw new InputException($"Not estimable: no {Noun(trial)} holds both this arm and the control. Take its rows out.");
    }

    private static Trial Pair(Trial rows, int arm) =>
        rows with
        {
            ArmCount = Arm.Two,
            ArmNames = [rows.LabelOf(Arm.Control), rows.LabelOf(arm)],
            Arms = Array.ConvertAll(rows.Arms.ToArray(), own => Arm.Of(own == arm)),
        };

    private static Notice Explanation(Trial trial, Stratum[] strata)
    {
        int Shared(int arm) => strata.Count(stratum => HoldsBoth(stratum.Counts, arm));
        int[] partial = [.. trial.TreatedArms.Where(arm => Shared(arm) < strata.Length)];
        var message =
            $"Not every {Noun(trial)} has every arm, so each arm is compared with the control only where both are: "
            + $"{Words.List(partial.Select(arm => $"{trial.NameOf(arm)} in {Shared(arm)} of {strata.Length}"))}. "
            + "The effects are for different units, so compare them with care.";
        return new Notice("separate-comparisons", message).With("strata", strata.Length).With("arms", Array.ConvertAll(partial, trial.LabelOf));
    }

    private sealed record Stratum(int[] Rows, int[] Counts);
}
