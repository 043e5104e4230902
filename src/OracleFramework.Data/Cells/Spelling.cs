using System.Globalization;
using System.Text;

namespace OracleFramework.Data;

/// <summary>The one rule by which names and labels are compared, in every file.</summary>
internal static class Spelling
{
    /// <summary>Lower case, composed accents, plain punctuation, single spaces inside and none outside, and no invisible characters.</summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        var gap = false;
        foreach (var symbol in text)
        {
            if (char.IsWhiteSpace(symbol))
            {
                gap = folded.Length > 0;
            }
            else if (symbol >= '\u0300' && !gap && folded.Length > 0 && Accents.Join(folded[^1], symbol) is { } joined)
            {
                folded[^1] = joined;
            }
            else if (symbol is not ('\0' or '\u00AD' or '\u200B' or '\u200E' or '\u200F' or '\uFEFF'))
            {
                folded.Append(gap ? " " : "").Append(char.ToLowerInvariant(Plain(symbol)));
                gap = false;
            }
        }

        return folded.ToString();
    }

    /// <summary>Folds a label, drops a full stop after a word, and spells 1.0 and 1e+00 as 1. Leading zeros count, and 1.10 is not 1.1.</summary>
    public static string Label(string text)
    {
        var label = Fold(text);
        if (label is [.., var last, '.'] && char.IsLetter(last))
        {
            return label[..^1];
        }

        if (
            label.Length > 30
            || !label.AsSpan().ContainsAny(".,+")
            || label is ['0', >= '0' and <= '9', ..] or ['+', ..]
            || !NumberText.TryParse(Encoding.UTF8.GetBytes(label), out var number, out var mark)
            || mark == Mark.CommaOrThousands
        )
        {
            return label;
        }

        return (double.IsInteger(number) && Math.Abs(number) < 1e15) || label.Contains('e') ? Of(number) : label.Replace(',', '.');
    }

    /// <summary>1 or 0 for a folded spelling of yes or no.</summary>
    public static double? YesOrNo(string label) =>
        label switch
        {
            "yes" or "y" or "true" or "t" or "ja" or "oui" or "si" or "sí" or "sì" or "sim" or "wahr" or "vrai" or "verdadero" => 1,
            "no" or "n" or "false" or "f" or "nein" or "nee" or "non" or "não" or "falsch" or "faux" or "falso" => 0,
            _ => null,
        };

    public static string Of(double number) => number == 0 ? "0" : number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A typed cell as CSV would hold it.</summary>
    public static string Of(object value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>The keyboard's form of a wide letter, or of punctuation that a word processor has restyled.</summary>
    public static char Plain(char symbol) =>
        symbol switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(symbol - 0xFEE0),
            '\u2212' or (>= '\u2010' and <= '\u2014') => '-',
            '\u00A0' or '\u2009' or '\u202F' or '\u3000' => ' ',
            '\u2018' or '\u2019' => '\'',
            '\u201C' or '\u201D' => '"',
            _ => symbol,
        };
}
