namespace OracleFramework.Data;

/// <summary>
/// Puts an apostrophe before text that a spreadsheet would run. Text that only looks guarded already gets one too,
/// so that reading can always take exactly one off.
/// </summary>
internal static class FormulaGuard
{
    public static string Add(string text) => IsNeeded(text) ? "'" + text : text;

    public static string Remove(string text) => text is ['\'', ..] && IsNeeded(text) ? text[1..] : text;

    private static bool IsNeeded(ReadOnlySpan<char> text)
    {
        var start = text.TrimStart('\'').TrimStart(" \n");
        return start is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !IsNegativeNumber(start);
    }

    private static bool IsNegativeNumber(ReadOnlySpan<char> text) =>
        text[0] == '-' && NumberText.TryParse(System.Text.Encoding.UTF8.GetBytes(text.ToString()), out _, out _);
}
