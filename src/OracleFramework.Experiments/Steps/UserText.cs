using System.Globalization;
using System.Text;

namespace OracleFramework.Experiments.Steps;

/// <summary>Users' ids, names and values: what can be stored, and how messages show them.</summary>
internal static class UserText
{
    public static string Row(int row) => $"row {row + 1}";

    public static string Path(string path) => Quote(path, 300);

    public static string Show(object? value) =>
        value switch
        {
            null => "missing",
            string text => Quote(text, 60),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    /// <summary>Whether the text comes back unchanged from SQLite's UTF-8.</summary>
    public static bool IsStorable(string text) =>
        !text.Contains('\0', StringComparison.Ordinal)
        && (!text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF') || Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text);

    public static void RequireId(string? id, int row, Func<int, string> nameRow)
    {
        if (string.IsNullOrWhiteSpace(id) || !IsStorable(id))
        {
            throw new InputException($"The id in {nameRow(row)} is empty or is not valid text. Give every unit an id.");
        }
    }

    private static string Quote(string text, int most)
    {
        var shown = text.Take(most)
            .Select(letter =>
                char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format ? $"\\u{(int)letter:x4}" : $"{letter}"
            );
        return $"'{string.Concat(shown)}{(text.Length > most ? "..." : "")}'";
    }
}
