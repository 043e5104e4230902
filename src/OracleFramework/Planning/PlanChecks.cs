using OracleFramework.Designs;
using OracleFramework.Wording;
using static System.FormattableString;

namespace OracleFramework.Planning;

/// <summary>What to say of how well a pilot pins down the recommended n.</summary>
internal static class PlanChecks
{
    // The error of 50 normal rows. Beyond it n is not known to within a half, and the error itself is poorly known.
    private const double MostLogError = 0.2;

    // Where an unseen tail counts for this much, the interval for n misses high too often.
    private const double MostUnseenShare = 0.1;

    // A smaller gain would not change anyone's plan.
    private const double NotableHeadroom = 0.1;

    private const string Assumption = "It counts units with an outcome, and assumes that the experiment's units and noise are like the pilot's.";

    /// <summary>Refuses a goal that not even the whole frame reaches.</summary>
    public static void RequireWithin(int? frameSize, SizedDesign chosen, PlanOptions options)
    {
        if (frameSize is not { } candidates || chosen.Design.HasFrame)
        {
            return;
        }

        var needs = $"The frame's {candidates} candidates are too few for this goal, which needs {chosen.Design.N} even if all are enrolled.";
        var goal = options.HalfWidth ?? Math.Abs(options.Effect!.Value);
        var reach = Numbers.Significant(goal * Math.Sqrt((double)chosen.Design.N / candidates), digits: 2);
        var instead = $" Find more, or settle for {(options.Effect is null ? "a half-width" : "an effect")} of about {reach}.";
        throw new InputException(Findings.Plain(needs + (candidates < SizeGoal.LeastInArm * options.Arms ? "" : instead)))
        {
            Settings = [options.Frame is null ? nameof(DesignOptions.FrameSize) : nameof(options.Frame)],
        };
    }

    public static IEnumerable<Notice> Of(SizedDesign chosen, PlannedDesign[] results, PlanOptions options)
    {
        var planned = results.First(result => result.Design == chosen.Name);
        return [.. OfLimits(results, planned, options), .. IsLeast(planned, options) ? [] : OfPilot(chosen, planned)];
    }

    public static IEnumerable<Notice> OfLimits(PlannedDesign[] results, PlannedDesign planned, PlanOptions options)
    {
        if (results.Where(result => result.N > options.SizedDesign.FrameSize).Select(result => result.Design).ToArray() is [_, ..] tooLarge)
        {
            var message = $"The frame is too short for {Words.List(tooLarge)}; the n shown for that is of a longer list, all enrolled.";
            yield return new Notice("beyond-frame", message).With("designs", tooLarge);
        }

        if (!options.IsForBudget && options.Design.Budget is { } budget && planned.Cost > budget)
        {
            var message = $"The goal costs {Numbers.Amount(planned.Cost.Value)}, more than the budget of {Numbers.Amount(budget)}. The plan is for the goal";
            yield return new Notice("over-budget", $"{message}; give the budget alone to learn what it can detect.")
                .With("cost", planned.Cost.Value)
                .With("budget", budget);
        }

        if (IsLeast(planned, options))
        {
            var least = $"{planned.N} units are the fewest planned, since intervals are unreliable below that; the goal itself may need fewer.";
            yield return new Notice("least-plan", $"{least} Check that it is in the outcome's units.").With("n", planned.N);
        }
    }

    private static bool IsLeast(PlannedDesign planned, PlanOptions options) => !options.IsForBudget && planned.N <= SizeGoal.LeastInArm * options.Arms;

    private static IEnumerable<Notice> OfPilot(SizedDesign chosen, PlannedDesign planned)
    {
        var isForBudget = planned.DetectableEffect is not null;
        if (chosen.Hardest.LogError > MostLogError || chosen.Hardest.UnseenShare > MostUnseenShare)
        {
            var allowed = Invariant($"{100 * (chosen.Allowance - 1):0}% more");
            var added = $"{(isForBudget ? $"The effect allows for {allowed} variance" : $"n includes {allowed} units")} for that, but may still fall short.";
            var message = $"The pilot is too small, or its outcome too skewed, to tell the variance well. {added} A larger pilot would help.";
            yield return new Notice("uncertain-variance", message).With("allowance", chosen.Allowance - 1).With("logError", chosen.Hardest.LogError);
        }

        if (chosen.Headroom > NotableHeadroom)
        {
            var share = 1 - Math.Exp(-chosen.Headroom);
            const string Reason = "The experiment will learn from more rows than the pilot has, and the fits were still improving";
            var message = Invariant($"{Reason}, so it may need up to {100 * share:0}% fewer units.");
            yield return new Notice("still-learning", message).With("share", share);
        }

        if (planned is { DetectableEffectLower: { } lower, DetectableEffectUpper: { } upper })
        {
            var effects = Invariant($"The pilot pins the detectable effect down to between {lower:G3} and {upper:G3}.");
            yield return new Notice("effect-range", $"{effects} {Assumption}").With("lower", lower).With("upper", upper);
            yield break;
        }

        var range = Invariant($"The pilot pins the recommended n down to between {planned.NLower:0} and {planned.NUpper:0}.");
        yield return new Notice("plan-range", $"{range} {Assumption}").With("lower", planned.NLower).With("upper", planned.NUpper);
    }
}
