using OracleFramework.Designs;
using OracleFramework.Planning;
using OracleFramework.Replay;
using OracleFramework.Studies;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>What a replay and a plan both say: the gain from allocation, apart from the gain from adjusting for covariates.</summary>
internal static class SavingsFinding
{
    public static IEnumerable<string> Of(PlanResult plan)
    {
        var arms = plan.Options.Arms;
        Row[] rows = [.. plan.Results.Select(design => new Row(design.Design, design.Oracle, design.AgainstUnadjusted, design.AgainstBalanced))];
        return [.. Sentences(rows, plan.FrameSize, plan.Gains, arms), .. SpendingFinding.OfArms(arms), .. SpendingFinding.OfCosts(plan.Costs)];
    }

    public static IEnumerable<string> Of(ReplayResult replay)
    {
        var arms = replay.ArmNames?.Count ?? Arm.Two;
        Row[] rows = [.. replay.Results.Select(design => new Row(design.Design, design.Oracle, design.AgainstUnadjusted, design.AgainstBalanced))];
        return
        [
            .. Sentences(rows, replay.FrameSize, replay.Gains, arms).DefaultIfEmpty($"Each design is compared with {Words.EvenShares(arms)}."),
            .. SpendingFinding.OfArms(arms),
            .. SpendingFinding.OfCosts(replay.Costs),
            .. SpendingFinding.OfHistory(replay.HistorySize),
        ];
    }

    /// <summary>A gain or a loss is claimed only if its interval excludes zero.</summary>
    public static string Saved(double share, double lower, double upper) =>
        lower > 0 ? $"cuts the variance by {Numbers.Percent(share)} (95% interval {Numbers.PercentInterval(lower, upper)})"
        : upper < 0 ? $"raises the variance by {Numbers.Percent(-share)} (95% interval {Numbers.PercentInterval(-upper, -lower)})"
        : $"shows no clear gain (a saving of {Numbers.Percent(share)}, 95% interval {Numbers.PercentInterval(lower, upper)})";

    /// <summary>Speaks of the first oracle given, since the best of several would flatter the gain.</summary>
    private static IEnumerable<string> Sentences(Row[] designs, int? frameSize, Gains? gains, int arms)
    {
        var allocated = designs.Where(design => design.Design is not (DesignNames.Balanced or DesignNames.Unadjusted));
        if (allocated.OrderBy(design => design.Design != DesignNames.LowSwitching).FirstOrDefault() is { } first)
        {
            var kind = first.Design == DesignNames.LowSwitching ? "adaptive" : first.Design;
            var subject = (frameSize is null ? $"{kind} allocation" : $"the {kind} design") + Words.With(first.Oracle);
            yield return $"Against {SpendingFinding.Baseline(frameSize, arms)} with the same estimator, {subject} {first.AgainstBalanced}.";
        }

        var adjusted = Array.FindAll(designs, design => design.Design == DesignNames.Balanced && design.Oracle != Words.NoOracle);
        var parts = gains is null
            ? adjusted.Take(1).Select(design => SpendingFinding.OfAdjusting(design.Oracle, design.AgainstUnadjusted))
            : SpendingFinding.Of(gains, arms);
        foreach (var part in parts)
        {
            yield return part;
        }

        if (adjusted.Length > 1)
        {
            yield return $"That is the first of {adjusted.Length} oracles; the table has the others.";
        }
    }

    private sealed record Row(string Design, string Oracle, Saving AgainstUnadjusted, Saving AgainstBalanced);
}
