using System.Globalization;
using System.Text;

namespace OracleFramework.Data;

/// <summary>Makes users' text safe to print on a terminal.</summary>
public static class SafeText
{
    /// <summary>Spells out control characters, line breaks and direction overrides as escapes, and cuts text longer than <paramref name="maxLength"/>.</summary>
    public static string Clean(string text, int maxLength = int.MaxValue)
    {
        var clean = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (clean.Length >= maxLength)
            {
                return clean.Append("...").ToString();
            }

            clean.Append(
                rune.Value switch
                {
                    '\n' => "\\n",
                    '\r' => "\\r",
                    '\t' => "\\t",
                    < 0x20 or (>= 0x7F and <= 0x9F) or 0x061C or 0x200E or 0x200F or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) => "\\u"
                        + rune.Value.ToString("x4", CultureInfo.InvariantCulture),
                    _ => rune.ToString(),
                }
            );
        }

        return clean.ToString();
    }

    /// <summary>A value for a message: clean, short and in single quotes.</summary>
    public static string Quote(string text) => $"'{Clean(text, 60)}'";

    internal static string List(IReadOnlyCollection<string> values, int most = 12) =>
        string.Join(", ", values.Take(most).Select(Quote)) + (values.Count > most ? $" and {values.Count - most} more" : "");
}
