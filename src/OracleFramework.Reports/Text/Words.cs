using System.Globalization;
using OracleFramework.Designs;
using OracleFramework.Studies;

namespace OracleFramework.Reports.Text;

/// <summary>Phrases that several reports share.</summary>
internal static class Words
{
    public const string NoOracle = "none";
    private const int LongestName = 64;
    private const int MostListed = 4;

    /// <summary>A user's name, short enough for a sentence. The middle goes, since variants of an oracle differ at the end.</summary>
    public static string Name(string name, int longest = LongestName)
    {
        var text = new StringInfo(name);
        var length = text.LengthInTextElements;
        return length <= longest
            ? name
            : $"{text.SubstringByTextElements(0, longest / 2)}…{text.SubstringByTextElements(length - ((longest - 1) / 2))}";
    }

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string[] shown = all.Length > MostListed + 1 ? [.. all[..MostListed], $"{all.Length - MostListed} others"] : all;
        return shown.Length < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    public static string Design(string design, string oracle) => oracle == NoOracle ? design : $"{design}, {oracle}";

    public static string Meaning(string design) =>
        design
        + design switch
        {
            DesignNames.LowSwitching => ": the adaptive design. After each batch it assigns more units to the noisier arm.",
            DesignNames.Balanced => ": 50/50, with the same estimator and oracle as the adaptive design.",
            DesignNames.Unadjusted => ": 50/50 with a plain difference in means.",
            DesignNames.Neyman =>
                ": one fixed share from each arm's overall sd, which a real experiment does not know beforehand. It ignores covariates.",
            DesignNames.GeneralizedNeyman => ": the true best allocation and the true means. It reaches the bound, and only a simulation can run it.",
            _ => ": tops the arms up toward the Neyman counts and pools the batches, which is slightly biased.",
        };

    public static string Saved(Saving saving) => Saved(saving.Share, saving.Lower, saving.Upper);

    /// <summary>A gain or a loss is claimed only if its interval excludes zero.</summary>
    public static string Saved(double share, double lower, double upper) =>
        lower > 0 ? $"cuts the variance by {Numbers.Percent(share)} (95% interval {Numbers.PercentInterval(lower, upper)})"
        : upper < 0 ? $"raises the variance by {Numbers.Percent(-share)} (95% interval {Numbers.PercentInterval(-upper, -lower)})"
        : $"shows no clear gain (a saving of {Numbers.Percent(share)}, 95% interval {Numbers.PercentInterval(lower, upper)})";
}
