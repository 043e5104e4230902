using System.Text;
using OracleFramework.Data;

namespace OracleFramework.Cli.Output;

/// <summary>Readable output. Everything written to it is made safe for a terminal.</summary>
internal sealed class TextPage
{
    private readonly StringBuilder _text = new();

    /// <summary>Whether the reader asked for the <see cref="Details"/>.</summary>
    public bool IsVerbose { get; init; }

    public TextPage Line(string line = "")
    {
        _text.Append(SafeText.Clean(line).TrimEnd()).Append('\n');
        return this;
    }

    public TextPage Lines(IEnumerable<string> lines) => lines.Aggregate(this, (page, line) => page.Line(line));

    /// <summary>Lines that only a verbose page shows.</summary>
    public TextPage Details(IEnumerable<string> lines) => IsVerbose ? Lines(lines) : this;

    /// <summary>Lines after one empty line, unless they open the page.</summary>
    public TextPage Paragraph(params IEnumerable<string> lines) => (_text.Length > 1 && _text[^2] != '\n' ? Line() : this).Lines(lines);

    /// <summary>A table between empty lines. A heading that starts with '&gt;' aligns its column to the right.</summary>
    public TextPage Table<T>(IEnumerable<T> rows, params (string Heading, Func<T, string> Cell)[] columns)
    {
        string[][] cells =
        [
            [.. columns.Select(column => SafeText.Clean(column.Heading.TrimStart('>')))],
            .. rows.Select(row => columns.Select(column => SafeText.Clean(column.Cell(row))).ToArray()),
        ];
        var widths = columns.Select((_, i) => cells.Max(row => row[i].Length)).ToArray();
        string Aligned(string cell, int i) => columns[i].Heading.StartsWith('>') ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]);
        return Paragraph(cells.Select(row => string.Join("  ", row.Select(Aligned)))).Line();
    }

    public override string ToString() => _text.ToString().TrimEnd('\n') + "\n";
}
