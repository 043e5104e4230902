using System.Globalization;

namespace OracleFramework.Cli.Output;

/// <summary>Numbers for people. The JSON has all the digits.</summary>
internal static class Figures
{
    public const string None = "-";

    public static string Number(double? value, int digits = 4) => value is { } number ? Beside(number, Math.Abs(number), digits) : None;

    public static string Fixed(double? value, int decimals) =>
        value is { } number && double.IsFinite(number)
            ? (Math.Round(number, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture)
            : None;

    /// <summary>A value with the decimals that show <paramref name="digits"/> digits of its <paramref name="error"/>.</summary>
    public static string Beside(double? value, double? error, int digits = 3)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return None;
        }

        var scale = error is { } size && size > 1e-12 * Math.Abs(number) && double.IsFinite(size) ? size : Math.Abs(number);
        var decimals = scale == 0 ? 0 : digits - 1 - (int)Math.Floor(Math.Log10(scale));
        return decimals is > 9 or < -9 ? number.ToString("0.###e0", CultureInfo.InvariantCulture) : Fixed(number, Math.Max(0, decimals));
    }

    public static string WithError(double? value, double? error) => value is null ? None : $"{Beside(value, error, 2)} ({Number(error, 2)})";

    public static string Interval(double? lower, double? upper, double? error) =>
        lower is null or double.NegativeInfinity ? None : $"{Beside(lower, error)} to {Beside(upper, error)}";

    public static string Percent(double? share) => share is { } number && double.IsFinite(number) ? $"{Fixed(100 * number, 1)}%" : None;

    public static string Level(double level) => (100 * level).ToString("0.###", CultureInfo.InvariantCulture) + "%";

    /// <summary>With the decimals of the least cost that a unit may have.</summary>
    public static string Money(double amount) => amount.ToString("0.######", CultureInfo.InvariantCulture);

    public static string PValue(double? p) => p < 0.0001 ? "<0.0001" : Fixed(p, 4);

    public static string Count(int count) => count.ToString(CultureInfo.InvariantCulture);

    public static string List(IEnumerable<int> sizes) => string.Join(',', sizes);
}
