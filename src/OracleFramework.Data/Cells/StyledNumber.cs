using System.Globalization;
using System.Text;

namespace OracleFramework.Data;

/// <summary>A number as people and spreadsheets dress it: thousands separators, brackets or a trailing minus, a currency or percent sign, wide digits.</summary>
internal readonly record struct StyledNumber(double Value, Mark Mark, char Unit)
{
    public static bool TryParse(string text, out StyledNumber number)
    {
        number = default;
        if (text.Length > 100 || !text.Any(char.IsDigit))
        {
            return false;
        }

        var body = string.Concat(text.Select(Spelling.Plain)).AsSpan().Trim(" \t\r\n\0");
        var (signs, unit) = (0, '\0');
        while (body.Length > 1)
        {
            if (body is ['(', .., ')'] or ['-', ..] or [.., '-'])
            {
                body =
                    body[0] == '(' ? body[1..^1]
                    : body[0] == '-' ? body[1..]
                    : body[..^1];
                signs++;
            }
            else if (unit == 0 && (IsCurrency(body[0]) || IsCurrency(body[^1]) || body[^1] == '%'))
            {
                unit = IsCurrency(body[0]) ? body[0] : body[^1];
                body = IsCurrency(body[0]) ? body[1..] : body[..^1];
            }
            else
            {
                break;
            }

            body = body.Trim();
        }

        var digits = body.ToString();
        if (
            signs > 1
            || (signs == 1 && digits is ['+', ..])
            || !(NumberText.TryParse(Encoding.UTF8.GetBytes(digits), out var value, out var mark) || TryUngroup(digits, out value, out mark))
        )
        {
            return false;
        }

        number = new StyledNumber(signs == 1 ? -value : value, mark, unit);
        return true;
    }

    private static bool IsCurrency(char symbol) => char.GetUnicodeCategory(symbol) == UnicodeCategory.CurrencySymbol;

    private static bool TryUngroup(string text, out double value, out Mark mark)
    {
        (value, mark) = (0, Mark.None);
        text = text is ['+', ..] ? text[1..] : text;
        var first = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > 3 || text[0] == '0' || text[first] is not (',' or '.' or ' ' or '\''))
        {
            return false;
        }

        var separator = text[first];
        var markAt = text.AsSpan()
            .IndexOfAny(
                separator == ',' ? "."
                : separator == '.' ? ","
                : ".,"
            );
        var groups = (markAt < 0 ? text : text[..markAt]).Split(separator);

        // Indian grouping has pairs of digits before the last three: 12,34,567.
        var inner = separator == ',' && groups.Length > 2 && groups[1].Length == 2 ? 2 : 3;
        if (
            groups.Length < 2
            || groups[^1].Length != 3
            || groups[1..^1].Any(group => group.Length != inner)
            || !groups.All(group => group.All(char.IsAsciiDigit))
        )
        {
            return false;
        }

        var parsed = NumberText.TryParse(Encoding.UTF8.GetBytes(string.Concat(groups) + (markAt < 0 ? "" : text[markAt..])), out value, out mark);
        mark =
            separator == ',' ? Mark.Point
            : separator == '.' ? Mark.Comma
            : mark;
        return parsed;
    }
}
