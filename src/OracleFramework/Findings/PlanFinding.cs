using OracleFramework.Designs;
using OracleFramework.Planning;
using OracleFramework.Studies;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>A plan's advice: how many to enrol, at what cost, and whether targeting is worth it.</summary>
internal sealed class PlanFinding(PlanResult plan)
{
    // A saving this large is worth a mention even when its interval reaches zero.
    private const double PromisingSaving = 0.1;

    private readonly PlannedDesign _chosen = plan.Results.First(design => design.Design == plan.RecommendedDesign);

    private bool IsAdaptive => _chosen.Design == DesignNames.LowSwitching;

    private string Even => Words.EvenShares(plan.Options.Arms);

    private string Power => $"{Numbers.Level(plan.Options.Power)} power";

    public IEnumerable<string> Sentences()
    {
        var use = plan.FrameSize is { } candidates ? Enrolment(candidates) : Assignment();
        string?[] advice = [use, OfAssumedGoal(), OfBudget(), OfComparisons(), OfTargeting(), OfHistory()];
        return [.. advice.OfType<string>(), .. plan.Options.HasPilot ? SavingsFinding.Of(plan) : OfUnknownGains()];
    }

    private string Price(PlannedDesign design) => plan.Costs is null ? "" : $", at a cost of {Numbers.Amount(design.Cost!.Value)}";

    private string Assignment()
    {
        var units = $"{Numbers.Count(_chosen.N)} units";
        return _chosen.Design switch
        {
            DesignNames.LowSwitching when _chosen is { BatchSizes.Count: 1, UnitsByArm: { } counts } =>
                $"Use {units} in one batch, split {Numbers.Counts(counts)} with the control first{Price(_chosen)}.",
            DesignNames.LowSwitching => $"Use the adaptive design with {units}, in batches of {Numbers.Counts(_chosen.BatchSizes)}{Price(_chosen)}.",
            DesignNames.Balanced when _chosen.Oracle != Words.NoOracle => $"Use {Even} with {units}, and adjust for the covariates{Price(_chosen)}.",
            _ => $"Use {Even} with {units} and a plain difference in means{Price(_chosen)}.",
        };
    }

    private string Enrolment(int candidates)
    {
        var about = _chosen.Enrolled == _chosen.N ? "" : "about ";
        var whom = $"{about}{Numbers.Count(_chosen.Enrolled!.Value)} of the {Numbers.Count(candidates)} candidates";
        var batches = _chosen.BatchSizes.Count;
        return IsAdaptive
            ? $"Enrol {whom} with the adaptive design, in {Numbers.Count(batches)} {(batches == 1 ? "batch" : "batches")}{Price(_chosen)}."
            : $"Enrol a random sample of {whom} at {Even}{Price(_chosen)}.";
    }

    /// <summary>Spells the goal out, since a relative change is easily given for an absolute one.</summary>
    private string? OfAssumedGoal() =>
        plan.Options switch
        {
            { HasPilot: true } or { IsForBudget: true } => null,
            { HalfWidth: { } half } => $"That gives a {Numbers.Level(plan.Options.Level)} interval of ± {Numbers.Significant(half)}.",
            _ => $"That detects {Change(plan.Options.Effect!.Value)} with {Power}.",
        };

    private string Change(double effect)
    {
        static string Rate(double rate) => $"{Numbers.Significant(100 * rate)}%";
        return plan.BaselineRate is { } baseline
            ? $"a change in the rate from {Rate(baseline)} to {Rate(baseline + effect)}"
            : $"an effect of {Numbers.Significant(effect)}";
    }

    private string? OfComparisons()
    {
        var each = $"Each of the {plan.Options.Arms - 1} comparisons with the control";
        return plan.Options.Arms == Arm.Two ? null
            : plan.Significance is { } level
                ? $"{each} has at least {Power} at a significance level of {Numbers.Significant(100 * level)}%, "
                    + $"which holds the chance of any false finding among them to {Numbers.Level(1 - plan.Options.Level)}."
            : $"{each} gets that half-width or less, in an interval that is not widened for their number.";
    }

    private IEnumerable<string> OfUnknownGains()
    {
        if (IsAdaptive)
        {
            string?[] causes = [Words.AreUnequal(plan.Costs) ? "cheaper arms" : null, plan.Options.Arms > Arm.Two ? "the shared control" : null];
            var measure = plan.Options.Arms > Arm.Two ? "the sum of the comparisons' variances" : "the variance";
            var saved = $"cuts {measure} by {Numbers.Percent(_chosen.AgainstUnadjusted.Share)}{(Words.AreUnequal(plan.Costs) ? " at equal cost" : "")}";
            yield return $"Against {Even}, giving more units to {Words.List(causes.OfType<string>())} {saved}.";
        }

        yield return "Without a pilot, the gain from adapting to the noise cannot be known yet, nor that from covariates. The plan counts on neither.";
    }

    private string? OfBudget()
    {
        if (plan.Budget is not { } budget)
        {
            return null;
        }

        var subject = $"A budget of {Numbers.Amount(budget)}";
        if (_chosen is { DetectableEffect: { } effect, DetectableEffectLower: { } lower, DetectableEffectUpper: { } upper })
        {
            var interval = lower < upper ? $" (95% interval {Numbers.Significant(lower)} to {Numbers.Significant(upper)})" : "";
            return $"{subject} then detects {Change(plan.BaselineRate > 0.5 ? -effect : effect)} with {Power}{interval}.";
        }

        return _chosen.Cost > budget ? $"{subject} falls short of that by {Numbers.Amount(_chosen.Cost.Value - budget)}." : $"{subject} covers that.";
    }

    private string? OfTargeting()
    {
        if (plan.Gains is not { Targeting: var targeting })
        {
            return null;
        }

        var sample = plan.Results.First(design => design.Design == DesignNames.Balanced);
        var instead = sample.DetectableEffect is { } effect
            ? $"a random sample would detect only {Numbers.Significant(effect)}"
            : $"a random sample would need {Numbers.Count(sample.N)} units{Price(sample)}";
        return (IsAdaptive, targeting) switch
        {
            (true, { IsWorthwhile: true }) => $"Targeting is worth it: {instead}.",
            (true, _) => $"Targeting alone is not clearly worth it, but together with the choice of arm it is: {instead}.",
            (false, { Share: >= PromisingSaving }) =>
                $"Targeting is not worth it on this evidence: it may save {Numbers.Percent(targeting.Share)}, but the pilot is too small or too skewed to be sure.",
            _ => $"Targeting is not worth it: the adaptive design shows no clear saving of {Numbers.Level(Saving.Worthwhile)} or more.",
        };
    }

    private string? OfHistory() =>
        plan.HistorySize is { } rows && IsAdaptive ? $"The plan counts on the pilot's {Numbers.Count(rows, "row")} as the experiment's history." : null;
}
