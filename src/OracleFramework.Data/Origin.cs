namespace OracleFramework.Data;

/// <summary>Names a file in messages, and collects the warnings about it.</summary>
internal sealed class Origin(string name)
{
    private readonly List<string> _warnings = [];

    public string Name { get; set; } = SafeText.Clean(name, 300);

    /// <summary>What the user's editor calls a position in this format.</summary>
    public string Unit { get; set; } = "line";

    /// <summary>The names of all the file's columns, wanted or not.</summary>
    public IReadOnlyList<string> Header { get; set; } = [];

    public IReadOnlyList<string> Warnings => _warnings;

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public InputException Error(string message, Exception? cause = null) => new($"{Name}: {message}", cause);

    public InputException Error(int line, string message) => new($"{Name}, {Unit} {line}: {message}");

    public InputException Damaged(string format, Exception? cause = null) =>
        Error(
            $"this {format} file is cut short or damaged{(cause is null ? "" : $" ({SafeText.Clean(cause.Message, 120)})")}. Copy or export it again.",
            cause
        );

    public void Warn(string message)
    {
        var warning = $"{Name}: {message}";
        if (!_warnings.Contains(warning))
        {
            _warnings.Add(warning);
        }
    }
}
