using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using OracleFramework.Reports.Charts;
using static OracleFramework.Reports.Text.Markup;

namespace OracleFramework.Reports.Layout;

/// <summary>Writes a page as one HTML file that runs nothing and loads nothing.</summary>
internal static class HtmlPage
{
    public const double WideWidth = 860;
    private const double NarrowWidth = 370;
    private static readonly string Style = ReadStyle();

    // Only this very style sheet may apply.
    private static readonly string Policy =
        $"default-src 'none'; style-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Style)))}'; base-uri 'none'; form-action 'none'";

    public static string Render(Page page, ReportOptions options)
    {
        var untold = page.Warnings.Where(own => !options.Warnings.Any(given => given.StartsWith(own, StringComparison.Ordinal)));
        string[] warnings = [.. Repeats.Fold(options.Warnings.Concat(untold), Words.All)];
        var main = Html(
            "main",
            Html("header", Html("p", "OracleFramework"), Html("h1", page.Title)),
            Html("section", Set("class", "finding"), Html("h2", "Finding"), Each("p", page.Finding)),
            warnings.Length == 0 ? null : Html("section", Set("class", "warnings"), Html("h2", "Warnings"), Html("ul", Each("li", warnings))),
            page.Figures.Select(Section),
            page.Tables.Select(Section),
            Html("section", Html("h2", "How to read this"), Html("ul", Each("li", page.Guide))),
            Rerun(options),
            Html("footer", $"Made by OracleFramework {typeof(HtmlPage).Assembly.GetName().Version!.ToString(3)}.")
        );
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8"/>
            <meta http-equiv="Content-Security-Policy" content="{Policy}"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
            {Write(Html("title", page.Title))}
            <style>{Style}</style>
            </head>
            {Write(Html("body", main))}
            </html>

            """;
    }

    private static IEnumerable<XElement> Each(string name, IEnumerable<string> texts) => texts.Select(text => Html(name, text));

    // Without a script, a lone chart stays legible by being drawn at both widths; the style sheet shows one.
    private static XElement Section(Figure figure)
    {
        XElement Draw(Chart chart, double width) => chart.Draw(width, showTitle: figure.Charts.Count > 1).ToSvg(chart.Title, figure.Caption);
        XElement[] charts = figure.Charts is [var only]
            ? [Html("div", Set("class", "wide"), Draw(only, WideWidth)), Html("div", Set("class", "narrow"), Draw(only, NarrowWidth))]
            : [Html("div", Set("class", "panels"), figure.Charts.Select(chart => Draw(chart, NarrowWidth)))];
        return Html("section", Html("h2", figure.Heading), Html("figure", charts, Html("figcaption", figure.Caption)));
    }

    private static XElement Section(Table table)
    {
        XElement Cell(string text, int column) =>
            column == 0
                ? Html("th", Set("scope", "row"), text)
                : Html("td", Set("data-label", table.Columns[column]), text == Numbers.None ? Set("class", "none") : null, KeepTogether(text));
        var grid = Html(
            "table",
            Html("thead", Html("tr", table.Columns.Select(column => Html("th", Set("scope", "col"), column)))),
            Html("tbody", table.Rows.Select(row => Html("tr", row.Select(Cell))))
        );
        var notes = table.Notes.Select(note => Html("p", Set("class", "note"), note));
        return table.IsFolded
            ? Html("details", Html("summary", table.Heading), grid, notes)
            : Html("section", Html("h2", table.Heading), grid, notes);
    }

    private static string KeepTogether(string figures) =>
        figures.Replace(" to ", "\u00A0to\u00A0", StringComparison.Ordinal).Replace(" ± ", "\u00A0±\u00A0", StringComparison.Ordinal);

    private static XElement? Rerun(ReportOptions options) =>
        options.Command is null && options.Settings.Count == 0
            ? null
            : Html(
                "section",
                Html("h2", "Settings"),
                Html(
                    "dl",
                    options.Settings.Select(setting =>
                        Html("div", Html("dt", setting.Key), Html("dd", setting.Value.Length > 0 ? setting.Value : Numbers.None))
                    )
                ),
                options.Command is null ? null : new[] { Html("p", "To run it again:"), Html("pre", Html("code", Unbroken(options.Command))) }
            );

    // A browser would otherwise end a line at a flag's dashes.
    private static IEnumerable<object> Unbroken(string command) =>
        command.Split(' ').SelectMany(word => new object[] { " ", Html("span", word) }).Skip(1);

    private static string ReadStyle()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
