using System.Text;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Configuration;

namespace OracleFramework.Cli.Output;

/// <summary>A command's help, with its options under their <see cref="HelpTopics"/>.</summary>
internal static class HelpText
{
    private const string Indent = "  ";
    private const int LeastWidthToWrap = 30;
    private static readonly (string, string) HelpRow = ("-?, -h, --help", "Show this help.");

    /// <summary>Descriptions are wrapped to <paramref name="width"/>, if there is one.</summary>
    public static string Of(CliCommand command, int? width)
    {
        var shown = command.AllSettings.Where(setting => !setting.IsHidden).ToLookup(setting => setting.IsPositional);
        List<(string Heading, List<(string Term, string Help)> Rows)> sections =
        [
            ("Arguments", [.. shown[true].Select(Row)]),
            .. HelpTopics.Group(shown[false]).Select(topic => (topic.Key, topic.Select(Row).ToList())),
        ];
        sections[^1].Rows.Add(HelpRow);

        var usage = string.Concat(shown[true].Select(setting => $" {Term(setting)}{(setting.IsList ? "..." : "")}"));
        var text = new StringBuilder($"{command.Description}\n\nUsage:\n{Indent}{App.Name} {command.Name}{usage} [options]\n");
        var margin = sections.SelectMany(section => section.Rows).Max(row => row.Term.Length) + (2 * Indent.Length);
        foreach (var (heading, rows) in sections.Where(section => section.Rows.Count > 0))
        {
            text.Append('\n').Append(heading).Append(":\n");
            foreach (var (term, help) in rows)
            {
                text.Append((Indent + term).PadRight(margin)).AppendJoin("\n" + new string(' ', margin), Wrap(help, width - margin)).Append('\n');
            }
        }

        var examples = command.Examples.Select(example => $"{Indent}{App.Name} {command.Name} {example}".TrimEnd() + "\n");
        return $"{text}\nExamples:\n{string.Concat(examples)}";
    }

    private static (string Term, string Help) Row(Setting setting) =>
        (Term(setting), setting.Description + (setting.DefaultItems is { } items ? $" Default: {string.Join(',', items.Select(Setting.Format))}." : ""));

    private static string Term(Setting setting) =>
        setting.IsPositional ? $"<{setting.Placeholder}>"
        : setting.Kind == ValueKind.Switch ? setting.Label
        : $"{setting.Label} <{setting.Placeholder}>";

    private static List<string> Wrap(string text, int? width)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' '))
        {
            if (lines is [] || (width >= LeastWidthToWrap && lines[^1].Length + 1 + word.Length >= width))
            {
                lines.Add(word);
            }
            else
            {
                lines[^1] += $" {word}";
            }
        }

        return lines;
    }
}
