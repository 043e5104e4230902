using System.Xml.Linq;
using static OracleFramework.Reports.Text.Markup;

namespace OracleFramework.Reports.Charts;

/// <summary>SVG shapes in pixels. Text and rules take the page's own colour, so one drawing suits a light and a dark page.</summary>
internal sealed class Canvas(double width)
{
    private const double KeyWidth = 28;
    private const double KeyGap = 16;

    public double Width => width;

    /// <summary>The lowest edge of what is laid out so far.</summary>
    public double Bottom { get; set; }

    public List<XElement> Shapes { get; } = [];

    public void Text(double x, double middle, string text, string anchor = "start", bool isMuted = false, bool isBold = false) =>
        Shapes.Add(
            Svg(
                "text",
                Set("x", x),
                Set("y", middle + 4.5),
                Set("text-anchor", anchor),
                isMuted ? Set("opacity", 0.75) : null,
                isBold ? Set("font-weight", "bold") : null,
                text
            )
        );

    /// <summary>Wrapped text below what is there.</summary>
    public void Paragraph(string text, double left = 0, string anchor = "start", bool isBold = false)
    {
        // Bold letters are about a tenth wider.
        foreach (var line in TextFit.Wrap(text, (width - left) / (isBold ? 1.1 : 1)))
        {
            Text(anchor == "start" ? left : (left + width) / 2, Bottom + 9, line, anchor, !isBold, isBold);
            Bottom += TextFit.LineHeight;
        }
    }

    public void Grid(double x1, double y1, double x2, double y2) =>
        Shapes.Add(Svg("path", Set("d", Path([(x1, y1), (x2, y2)])), Set("stroke", "currentColor"), Set("opacity", 0.13)));

    public void Line(Pen pen, params IEnumerable<(double X, double Y)> points) =>
        Shapes.Add(
            Svg(
                "path",
                Set("d", Path(points)),
                Set("fill", "none"),
                Set("stroke", pen.Colour),
                Set("stroke-linejoin", "round"),
                Set("stroke-width", pen.Dashes is null ? 2 : 1.3),
                pen.Dashes is null ? null : Set("stroke-dasharray", pen.Dashes)
            )
        );

    public void Area(Pen pen, double opacity, params IEnumerable<(double X, double Y)> points) =>
        Shapes.Add(Svg("path", Set("d", Path(points) + "z"), Set("fill", pen.Colour), Set("opacity", opacity)));

    public void Marker(Pen pen, double x, double y) => Shapes.Add(Svg("path", Set("d", Path([(x, y)]) + pen.Marker), Set("fill", pen.Colour)));

    /// <summary>Many small dots as one path, to keep the page small.</summary>
    public void Dots(IEnumerable<(double X, double Y)> points) =>
        Shapes.Add(
            Svg(
                "path",
                Set("d", string.Concat(points.Select(point => Path([point]) + "h0"))),
                Set("stroke", Pen.Grey.Colour),
                Set("stroke-width", 3),
                Set("stroke-linecap", "round"),
                Set("opacity", 0.5)
            )
        );

    /// <summary>Draws shapes that are cut off outside a box.</summary>
    public void Clipped(double left, double top, double right, double bottom, Action<Canvas> draw)
    {
        var inner = new Canvas(width);
        draw(inner);
        var box = string.Join(' ', new[] { left, top, right - left, bottom - top }.Select(Coordinate));
        Shapes.Add(
            Svg("svg", Set("x", left), Set("y", top), Set("width", right - left), Set("height", bottom - top), Set("viewBox", box), inner.Shapes)
        );
    }

    /// <summary>Rules, tick labels and a title for a horizontal axis, from <paramref name="top"/> down to what is there.</summary>
    public void HorizontalAxis(Axis axis, string title, double left, double right, double top)
    {
        // Labels at the ends are moved inward to stay on the canvas, so each is given room to move.
        foreach (var (value, label) in axis.Ticks(right - left, label => (1.3 * TextFit.Width(label)) + 10))
        {
            double x = axis.Place(value, left, right),
                half = TextFit.Width(label) / 2;
            Grid(x, top, x, Bottom + 4);
            Text(Math.Max(half, Math.Min(x, width - half)), Bottom + 14, label, "middle", isMuted: true);
        }

        Bottom += 25;
        Paragraph(title, Math.Max(0, left - (width - right)), "middle");
    }

    public void Legend(IEnumerable<(string Label, Pen Pen)> keys)
    {
        var x = width;
        foreach (var (text, pen) in keys)
        {
            var label = TextFit.Shorten(text, width - KeyWidth);
            var needed = KeyWidth + TextFit.Width(label);
            (x, Bottom) = x + needed > width ? (0, Bottom + TextFit.LineHeight + 4) : (x, Bottom);
            if (pen.Marker is null)
            {
                Line(pen, (x, Bottom - 7), (x + 22, Bottom - 7));
            }
            else
            {
                Marker(pen, x + 11, Bottom - 7);
            }

            Text(x + KeyWidth, Bottom - 7, label);
            x += needed + KeyGap;
        }

        Bottom += 4;
    }

    public void Insert(Canvas part, double left, double top)
    {
        Shapes.Add(Svg("g", Set("transform", $"translate({Coordinate(left)} {Coordinate(top)})"), part.Shapes));
        Bottom = Math.Max(Bottom, top + part.Bottom);
    }

    public XElement ToSvg(string title, string description) =>
        Svg(
            "svg",
            Set("viewBox", $"0 0 {Coordinate(width)} {Coordinate(Bottom)}"),
            Set("width", width),
            Set("height", Bottom),
            Set("role", "img"),
            Set("font-family", "Arial, Helvetica, sans-serif"),
            Set("font-size", TextFit.FontSize),
            Set("fill", "currentColor"),
            Svg("title", title),
            Svg("desc", description),
            Shapes
        );

    private static string Path(IEnumerable<(double X, double Y)> points) =>
        string.Concat(
            points.Select((point, i) => $"{(i == 0 ? 'M' : 'L')}{Coordinate(Math.Round(point.X, 1))} {Coordinate(Math.Round(point.Y, 1))}")
        );
}
