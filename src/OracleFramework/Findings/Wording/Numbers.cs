using System.Globalization;

namespace OracleFramework.Wording;

/// <summary>Numbers as a reader wants them: as many digits as their error supports, the same in every culture.</summary>
internal static class Numbers
{
    public const string None = "–";
    public const char Minus = '−';
    private const double LeastRoundedAmount = 1000;
    private const int MostDigits = 15;
    private const int LeastPlainExponent = -4;
    private const int MostPlainExponent = 6;

    public static string Count(double value) => Fixed(value, 0);

    public static string Count(int value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    public static string Counts(IEnumerable<int> values) => string.Join(" + ", values.Select(value => Count(value)));

    /// <summary>Money, in whatever unit: whole if it is, or if it is large.</summary>
    public static string Amount(double value) =>
        double.IsInteger(value) || value >= LeastRoundedAmount ? Count(value) : Signed(value, value < 1 ? "0.######" : "0.##");

    public static string Fixed(double? value, int decimals) => value is { } known && double.IsFinite(known) ? Signed(known, $"N{decimals}") : None;

    public static string Significant(double? value, int digits = 3) =>
        value is not { } known || !double.IsFinite(known) ? None
        : known == 0 ? "0"
        : ToPlace(known, Exponent(known) - digits + 1, known);

    /// <summary>The value down to the second significant digit of its error.</summary>
    public static string Within(double value, double error) =>
        error > 0 && double.IsFinite(error) && double.IsFinite(value)
            ? ToPlace(value, Exponent(error) - 1, Math.Max(Math.Abs(value), error))
            : Significant(value, 4);

    public static string PlusMinus(double value, double error) =>
        error > 0 ? $"{Within(value, error)} ± {Significant(error, 2)}" : Significant(value, 4);

    /// <summary>Roughly the standard error behind an interval, which sets how many digits are shown.</summary>
    public static double ErrorOf(double lower, double upper) => (upper - lower) / 4;

    public static string Interval(double lower, double upper) => $"{Within(lower, ErrorOf(lower, upper))} to {Within(upper, ErrorOf(lower, upper))}";

    public static string WithInterval(double value, double lower, double upper) =>
        $"{Within(value, ErrorOf(lower, upper))} ({Interval(lower, upper)})";

    public static string Percent(double? share) =>
        share is { } known && double.IsFinite(known) ? (Math.Abs(known) < 1000 ? Fixed(100 * known, 1) : Significant(100 * known)) + "%" : None;

    public static string PercentInterval(double lower, double upper) => $"{Percent(lower)} to {Percent(upper)}";

    public static string Level(double level) => Signed(100 * level, "0.########") + "%";

    public static string PValue(double? value) => value < 1e-4 ? "< 0.0001" : Significant(value, 2);

    /// <summary>The value down to the digit of 10^place, with an exponent if numbers of that size need one.</summary>
    public static string ToPlace(double value, int place, double size)
    {
        var exponent = Exponent(size);
        place = Math.Max(place, exponent - MostDigits + 1);
        if (IsPlain(size) || (exponent > 0 && place <= 0))
        {
            return place <= 0 ? Fixed(value, -place) : Fixed(Math.Round(value / Math.Pow(10, place)) * Math.Pow(10, place), 0);
        }

        return value == 0 ? "0" : Scientific(value, Math.Max(0, Exponent(value) - place));
    }

    /// <summary>Whether a number of this size reads well without an exponent.</summary>
    public static bool IsPlain(double size) => Exponent(size) is >= LeastPlainExponent and <= MostPlainExponent;

    public static string Scientific(double value, int decimals) => Signed(value, $"0.{new string('0', decimals)}e0");

    // The nudge keeps a power of ten that was computed a hair low in its own decade.
    public static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-12);

    private static string Signed(double value, string format)
    {
        var digits = Math.Abs(value).ToString(format, CultureInfo.InvariantCulture).Replace('-', Minus);
        return value < 0 && digits.AsSpan().ContainsAnyInRange('1', '9') ? Minus + digits : digits;
    }
}
