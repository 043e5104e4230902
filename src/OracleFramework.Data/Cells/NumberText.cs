using System.Globalization;
using System.Runtime.CompilerServices;

namespace OracleFramework.Data;

/// <summary>Parses plain numbers: a sign, digits, at most one point or comma, and an exponent.</summary>
internal static class NumberText
{
    private const int Longest = 400;
    private const long TooLong = 400_000_000_000_000_000;

    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>The point or comma is read as a decimal mark; <paramref name="mark"/> says when it might not be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> text, out double value, out Mark mark)
    {
        (value, mark) = (0, Mark.None);
        var start = text is [(byte)'-' or (byte)'+', ..] ? 1 : 0;
        var (at, markAt, whole) = (start, -1, 0L);
        for (; at < text.Length; at++)
        {
            var digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                whole = whole < TooLong ? (whole * 10) + digit : long.MaxValue;
            }
            else if (markAt < 0 && text[at] is (byte)'.' or (byte)',')
            {
                markAt = at;
            }
            else
            {
                break;
            }
        }

        var (digits, decimals) = markAt < 0 ? (at - start, 0) : (at - start - 1, at - markAt - 1);
        if (digits == 0 || text.Length > Longest || (at < text.Length && (text[at] | 0x20) != 'e'))
        {
            return false;
        }

        if (decimals > 0)
        {
            var mayGroup = decimals == 3 && at == text.Length && markAt - start is >= 1 and <= 3 && text[start] != '0';
            mark = text[markAt] == '.' ? (mayGroup ? Mark.PointOrThousands : Mark.Point) : (mayGroup ? Mark.CommaOrThousands : Mark.Comma);
        }

        if (at == text.Length && whole < long.MaxValue && decimals < Powers.Length && TryDivide(whole, Powers[decimals], out value))
        {
            value = text[0] == '-' ? -value : value;
            return true;
        }

        return markAt >= 0 && text[markAt] == ',' ? TryParseWithComma(text, markAt, out value) : TryParseInvariant(text, out value);
    }

    /// <summary>The correctly rounded quotient by an exact power of ten. Fails only very near a tie, which the runtime's slower parser then settles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryDivide(long whole, double power, out double value)
    {
        double rounded = whole;
        value = rounded / power;
        if (whole <= 1L << 53)
        {
            return true;
        }

        // Both remainders are exact: the division's, and that of rounding the digits to a double.
        var correction = (Math.FusedMultiplyAdd(-value, power, rounded) + (whole - (long)rounded)) / power;
        var other = value + (correction * (1 - 1e-9));
        value += correction * (1 + 1e-9);
        return value == other;
    }

    private static bool TryParseWithComma(ReadOnlySpan<byte> text, int markAt, out double value)
    {
        Span<byte> copy = stackalloc byte[text.Length];
        text.CopyTo(copy);
        copy[markAt] = (byte)'.';
        return TryParseInvariant(copy, out value);
    }

    private static bool TryParseInvariant(ReadOnlySpan<byte> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value);
}
