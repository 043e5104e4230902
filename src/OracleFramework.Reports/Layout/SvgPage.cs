using OracleFramework.Reports.Charts;
using static OracleFramework.Reports.Text.Markup;

namespace OracleFramework.Reports.Layout;

/// <summary>Writes a page's main figure as an image. It brings its own background, so it reads on a page of any colour.</summary>
internal static class SvgPage
{
    private const double Margin = 20;
    private const double Gap = 32;
    private const string DarkTheme = "@media (prefers-color-scheme: dark) { :root { color: #e6edf3 } .paper { fill: #0d1117; stroke: #3d444d } }";

    public static string Render(Page page)
    {
        var figure = page.Figures[0];
        var content = new Canvas(HtmlPage.WideWidth - (2 * Margin));
        content.Paragraph($"{page.Title}. {figure.Heading}", isBold: true);
        var columns = Math.Min(2, figure.Charts.Count);
        var width = (content.Width - (Gap * (columns - 1))) / columns;
        foreach (var row in figure.Charts.Chunk(columns))
        {
            var top = content.Bottom + 12;
            foreach (var (column, chart) in row.Index())
            {
                content.Insert(chart.Draw(width, showTitle: columns > 1), column * (width + Gap), top);
            }
        }

        content.Bottom += 8;
        content.Paragraph(figure.Caption);
        var image = new Canvas(HtmlPage.WideWidth) { Bottom = content.Bottom + (2 * Margin) };
        image.Shapes.Add(Svg("style", DarkTheme));
        image.Shapes.Add(
            Svg(
                "rect",
                Set("class", "paper"),
                Set("x", 0.5),
                Set("y", 0.5),
                Set("width", image.Width - 1),
                Set("height", image.Bottom - 1),
                Set("rx", 6),
                Set("fill", "#fff"),
                Set("stroke", "#d1d9e0")
            )
        );
        image.Insert(content, Margin, Margin);
        var svg = image.ToSvg($"{page.Title}. {figure.Heading}", string.Join(' ', page.Finding));
        svg.Add(Set("color", "#1f2328"));
        return Write(svg) + "\n";
    }
}
