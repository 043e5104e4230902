using OracleFramework.Estimation;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>An effect in words.</summary>
internal static class EffectFinding
{
    // Smaller savings are within the noise of comparing two standard errors.
    private const double WorthwhileAdjustment = 0.05;
    private const double NotableAllocation = 0.005;

    private const int EstimateDigits = 4;

    public static IEnumerable<string> Of(EffectEstimate effect, string? outcome, AlwaysValidInterval? interim) =>
        (effect.Comparisons.Count > 1 ? ComparisonsFinding.Of(effect, interim) : OfOne(effect, outcome, interim)).Concat(OfFrame(effect));

    private static IEnumerable<string> OfFrame(EffectEstimate effect)
    {
        if (effect is { Candidates: { } candidates, Enrolled: { } enrolled })
        {
            yield return $"The effect is the average over all {Numbers.Count(candidates)} candidates, of whom {Numbers.Count(enrolled)} were enrolled.";
        }
    }

    private static IEnumerable<string> OfOne(EffectEstimate effect, string? outcome, AlwaysValidInterval? interim)
    {
        var (name, level) = (Measures.Name(outcome, effect.Cap, effect.Per), Numbers.Level(effect.Level));
        interim ??= effect.AlwaysValid;
        yield return interim switch
        {
            null => Headline(effect.Estimate, effect.Lower, effect.Upper, $"{level} interval", name, ""),
            { IsWithheld: true } =>
                $"Interim result. It is too early to judge the effect on {name}: the estimate so far is {Numbers.Significant(effect.Estimate)}, with no interval.",
            _ => "Interim result. " + Headline(effect.Estimate, interim.Lower, interim.Upper, $"always-valid {level} interval", name, " yet"),
        };
        if (interim is null && effect.Lower < effect.Upper && effect.Lift is { } lift)
        {
            var control = Numbers.Within(effect.Control.Mean, effect.Control.StandardError);
            yield return $"Lift over the control mean of {control}: {Numbers.Percent(lift.Estimate)} ({Numbers.PercentInterval(lift.Lower, lift.Upper)}).";
        }

        if (effect.Unadjusted is { } plain)
        {
            var figures =
                $"{Numbers.Significant(plain.Estimate, EstimateDigits)}, with a standard error of {Numbers.Significant(plain.StandardError)}";
            yield return $"Without covariates the estimate is {figures}.{(effect.AdjustmentSaving is { } saving ? $" {Adjustment(saving)}" : "")}";
        }
    }

    /// <summary>The data gives this saving without an interval, so the words claim no more than an estimate.</summary>
    public static IEnumerable<string> OfAllocation(EffectEstimate effect)
    {
        EffectEstimate[] arms = [.. effect.Comparisons.Where(own => own.Outcome == effect.Names.Outcome).Select(own => own.Effect)];
        var balanced = arms.Sum(arm => Math.Pow(arm.BalancedStandardError ?? double.NaN, 2));
        return arms.Length == 1 ? OfTwoArms(effect)
            : balanced > 0 ? [Allocation(1 - (arms.Sum(arm => Math.Pow(arm.StandardError, 2)) / balanced), SpendingFinding.Baseline(effect.Candidates, arms.Length + 1))]
            : [];
    }

    private static IEnumerable<string> OfTwoArms(EffectEstimate effect)
    {
        if (effect.Candidates is null && !effect.Units.Propensity.Span.ContainsAnyExcept(0.5, double.NaN))
        {
            yield return "Every unit had an even chance of treatment, so allocation has saved nothing against 50/50.";
        }
        else if (effect.AllocationSaving is { } saving)
        {
            yield return Allocation(saving, SpendingFinding.Baseline(effect.Candidates, Arm.Two));
        }
    }

    private static string Allocation(double saving, string baseline)
    {
        var change = $"{(saving < 0 ? "added" : "saved")} an estimated {Numbers.Percent(Math.Abs(saving))} of the variance";
        return Math.Abs(saving) < NotableAllocation
            ? $"Against {baseline}, the allocation shows no gain: the variance is about the same."
            : $"Against {baseline}, the allocation {change}. That figure has no interval, and a small one may be noise.";
    }

    private static string Headline(double effect, double lower, double upper, string intervalName, string outcome, string yet)
    {
        var error = Numbers.ErrorOf(lower, upper);
        var (estimate, size) = (Numbers.Within(effect, error), Numbers.Within(Math.Abs(effect), error));
        var interval = $"{intervalName} {Numbers.Interval(lower, upper)}";
        return lower == upper ? $"The arms differ by {estimate} in {outcome}, but the data shows no noise, so the uncertainty cannot be measured."
            : lower > 0 ? $"Treatment raises {outcome} by {size} on average ({interval})."
            : upper < 0 ? $"Treatment lowers {outcome} by {size} on average (an effect of {estimate}, {interval})."
            : $"There is no clear effect on {outcome}{yet}: the estimate is {estimate} ({interval}).";
    }

    private static string Adjustment(double saving) =>
        saving switch
        {
            >= WorthwhileAdjustment => $"Adjustment saved {Numbers.Percent(saving)} of the variance.",
            > 0 => $"Adjustment saved little: {Numbers.Percent(saving)} of the variance.",
            _ => $"Adjustment saved nothing: it added {Numbers.Percent(-saving)} to the variance.",
        };
}
