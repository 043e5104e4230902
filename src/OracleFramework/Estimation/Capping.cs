using MathNet.Numerics.Statistics;
using OracleFramework.Wording;
using static System.FormattableString;

namespace OracleFramework.Estimation;

/// <summary>Caps an outcome at a quantile of all arms together. A cap of each arm's own would make the arms differ by itself.</summary>
internal static class Capping
{
    /// <summary>The capped trial and the cap; the trial as it is, and no cap, without a quantile or for an outcome of two values.</summary>
    public static (Trial Trial, double? Cap) Apply(Trial trial, double? quantile, List<Notice> notices)
    {
        if (quantile is not { } share)
        {
            return (trial, null);
        }

        var observed = trial.ObservedOutcomes().ToArray();
        if (observed.Distinct().Take(3).Count() < 3)
        {
            notices.Add(new Notice("cap-unused", "The outcome has at most two values, so it has no tail and is not capped."));
            return (trial, null);
        }

        var cap = observed.QuantileCustom(share, QuantileDefinition.R7);
        var place = Invariant($"{Findings.Plain(Numbers.Significant(cap, 4))}, the {share} quantile of all arms together");
        if (cap <= observed.Min())
        {
            throw new InputException($"A cap at {place}, would make every outcome the same. Give a higher quantile.") { Settings = [nameof(EstimationOptions.Cap)] };
        }

        var capped = observed.Count(outcome => outcome > cap);
        var message = $"{capped} outcome(s) are capped at {place}. The effect is the capped outcome's, and leaves out any effect above the cap.";
        notices.Add(new Notice("capped-outcome", message).With("quantile", share).With("cap", cap).With("units", capped));
        return (trial with { Outcomes = Array.ConvertAll(trial.Outcomes.ToArray(), outcome => Math.Min(outcome, cap)) }, cap);
    }
}
