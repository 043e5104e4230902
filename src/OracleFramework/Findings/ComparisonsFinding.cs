using OracleFramework.Estimation;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>Several comparisons in words. One counts as clear only by its adjusted p-value.</summary>
internal static class ComparisonsFinding
{
    private const int MostDescribed = 5;

    public static IEnumerable<string> Of(EffectEstimate effect, AlwaysValidInterval? interim)
    {
        if (interim is not null && effect.AlwaysValid is null)
        {
            throw new InputException("One always-valid interval cannot stand for several comparisons. Give the estimate's AtEarlyLook instead.");
        }

        var (all, error, isInterim) = (effect.Comparisons, 1 - effect.Level, effect.AlwaysValid is not null);
        var measurable = all.Where(comparison => comparison.Lower < comparison.Upper).ToArray();
        var clear = measurable.Where(comparison => comparison.AdjustedPValue < error).OrderBy(comparison => comparison.PValue).ToArray();
        var count = clear.Length == 0 ? "None" : Numbers.Count(clear.Length);
        yield return $"{(isInterim ? "Interim result. " : "")}{count} of the {all.Count} comparisons with '{Words.Name(all[0].Against)}' "
            + $"{(clear.Length > 1 ? "show" : "shows")} a clear effect{(isInterim ? " so far" : "")}, once their number is allowed for.";

        var interval = $"{(isInterim ? "always-valid " : "")}{Numbers.Level(effect.Level)} interval";
        foreach (var comparison in clear.Take(MostDescribed))
        {
            var size = Numbers.Within(Math.Abs(comparison.Estimate), Numbers.ErrorOf(comparison.Lower, comparison.Upper));
            yield return $"Arm '{Words.Name(comparison.Arm)}' {(comparison.Estimate > 0 ? "raises" : "lowers")} {Measures.Name(comparison)} by {size} on average "
                + $"({interval} of the effect {Numbers.Interval(comparison.Lower, comparison.Upper)}).";
        }

        if (clear.Length > MostDescribed)
        {
            yield return $"Also clear: {Names(clear[MostDescribed..])}.";
        }

        if (measurable.Where(comparison => comparison.PValue < error).Except(clear).ToArray() is [_, ..] doubtful)
        {
            yield return $"Taken alone, {Names(doubtful)} would look clear, but among {all.Count} comparisons that may be chance.";
        }

        if (all.Except(measurable).ToArray() is [_, ..] noiseless)
        {
            yield return $"The data shows no noise for {Names(noiseless)}, so the uncertainty there cannot be measured.";
        }
    }

    private static string Names(EffectComparison[] comparisons) =>
        Words.List(comparisons.Select(comparison => $"'{Words.Name(comparison.Arm)}' on {Measures.Name(comparison)}"));
}
