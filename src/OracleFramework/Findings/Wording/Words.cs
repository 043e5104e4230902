using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace OracleFramework.Wording;

/// <summary>Phrases that findings and reports share.</summary>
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
        return All(all.Length > MostListed + 1 ? [.. all[..MostListed], $"{all.Length - MostListed} others"] : all);
    }

    /// <summary>As <see cref="List"/>, however many there are.</summary>
    public static string All(string[] items) => items.Length < 2 ? string.Concat(items) : $"{string.Join(", ", items[..^1])} and {items[^1]}";

    /// <summary>Whether costs were given that differ between the arms, so that equal n is not equal cost.</summary>
    public static bool AreUnequal([NotNullWhen(true)] IReadOnlyList<double>? costs) => costs?.Distinct().Count() > 1;

    /// <summary>What equal shares of so many arms are called.</summary>
    public static string EvenShares(int arms) => arms == 2 ? "50/50" : "equal shares";

    public static string Outcome(string? name) => name is null ? "the outcome" : Name(name);

    /// <summary>" with" and an oracle's name; nothing for a design without one.</summary>
    public static string With(string oracle) => oracle == NoOracle ? "" : $" with {Name(oracle)}";
}
