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

    public IEnumerable<string> Sentences()
    {
        string?[] advice = [plan.FrameSize is { } candidates ? Enrolment(candidates) : Assignment(), OfBudget(), OfTargeting(), OfHistory()];
        return [.. advice.OfType<string>(), .. SavingsFinding.Of(plan)];
    }

    private string Price(PlannedDesign design) => plan.Costs is null ? "" : $", at a cost of {Numbers.Amount(design.Cost!.Value)}";

    private string Assignment()
    {
        var units = $"{Numbers.Count(_chosen.N)} units";
        return _chosen.Design switch
        {
            DesignNames.LowSwitching => $"Use the adaptive design with {units}, in batches of {Numbers.Counts(_chosen.BatchSizes)}{Price(_chosen)}.",
            DesignNames.Balanced when _chosen.Oracle != Words.NoOracle => $"Use 50/50 with {units}, and adjust for the covariates{Price(_chosen)}.",
            _ => $"Use 50/50 with {units} and a plain difference in means{Price(_chosen)}.",
        };
    }

    private string Enrolment(int candidates)
    {
        var about = _chosen.Enrolled == _chosen.N ? "" : "about ";
        var whom = $"{about}{Numbers.Count(_chosen.Enrolled!.Value)} of the {Numbers.Count(candidates)} candidates";
        var batches = _chosen.BatchSizes.Count;
        return IsAdaptive
            ? $"Enrol {whom} with the adaptive design, in {Numbers.Count(batches)} {(batches == 1 ? "batch" : "batches")}{Price(_chosen)}."
            : $"Enrol a random sample of {whom} at 50/50{Price(_chosen)}.";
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
            return $"{subject} then detects an effect of {Numbers.Significant(effect)} with {Numbers.Level(plan.Power)} power{interval}.";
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
