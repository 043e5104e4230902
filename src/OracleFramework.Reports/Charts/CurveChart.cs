namespace OracleFramework.Reports.Charts;

/// <summary>A value with the ends of its band.</summary>
internal readonly record struct Reading(double X, double Y, double Lower, double Upper)
{
    public Reading(double x, double y, double margin = 0)
        : this(x, y, y - margin, y + margin) { }
}

/// <summary>A line with its band. A dashed one is a reference, which is cut off at the range of the others.</summary>
internal sealed record Curve(string? Label, Pen Pen, IReadOnlyList<Reading> Points);

/// <summary>Curves with bands, over optional dots, on linear or logarithmic axes.</summary>
internal sealed record CurveChart(string Title, string XTitle, string YTitle, IReadOnlyList<Curve> Curves) : Chart(Title)
{
    private const double RightMargin = 6;

    public bool IsLogX { get; init; }

    public bool IsLogY { get; init; }

    public IReadOnlyList<(double X, double Y)> Dots { get; init; } = [];

    protected override void Draw(Canvas canvas)
    {
        Reading[] measured =
        [
            .. Curves.Where(curve => curve.Pen.Dashes is null).SelectMany(curve => curve.Points),
            .. Dots.Select(dot => new Reading(dot.X, dot.Y)),
        ];
        var xAxis = new Axis(measured.Select(point => point.X), IsLogX);

        // On a log axis a band that nearly reaches zero would squeeze everything else.
        var yAxis = new Axis(
            measured.SelectMany(point => new[] { point.Y, point.Upper, IsLogY ? Math.Max(point.Lower, point.Y / 3) : point.Lower }),
            IsLogY
        );
        canvas.Paragraph(YTitle);
        double top = canvas.Bottom + 8,
            bottom = top + Math.Clamp(0.6 * canvas.Width, 230, 300);
        var ticks = yAxis.Ticks(bottom - top, _ => 28);
        double left = 8 + ticks.Select(tick => TextFit.Width(tick.Label)).DefaultIfEmpty().Max(),
            right = canvas.Width - RightMargin;
        (double X, double Y) At(double x, double y) => (xAxis.Place(x, left, right), yAxis.Place(y, bottom, top));

        foreach (var (value, label) in ticks)
        {
            var y = yAxis.Place(value, bottom, top);
            canvas.Grid(left - 3, y, right, y);
            canvas.Text(left - 7, y, label, "end", isMuted: true);
        }

        canvas.Bottom = bottom;
        canvas.HorizontalAxis(xAxis, XTitle, left, right, top);
        canvas.Clipped(left, top, right, bottom, plot =>
        {
            plot.Dots(Dots.Select(dot => At(dot.X, dot.Y)));
            foreach (var curve in Curves)
            {
                Draw(plot, curve.Pen, [.. curve.Points.Where(point => xAxis.Holds(point.X) && yAxis.Holds(point.Y))], At);
            }
        });
        canvas.Legend(Curves.Where(curve => curve.Label is not null).Select(curve => (curve.Label!, curve.Pen)));
    }

    private static void Draw(Canvas plot, Pen pen, Reading[] points, Func<double, double, (double X, double Y)> at)
    {
        if (points.Any(point => point.Upper > point.Lower))
        {
            plot.Area(
                pen,
                0.2,
                [.. points.Select(point => at(point.X, point.Upper)), .. Enumerable.Reverse(points).Select(point => at(point.X, point.Lower))]
            );
        }

        plot.Line(pen, points is [var only] ? [at(only.X, only.Lower), at(only.X, only.Upper)] : points.Select(point => at(point.X, point.Y)));
        foreach (var (x, y) in points.Where(_ => pen.Marker is not null).Select(point => at(point.X, point.Y)))
        {
            plot.Marker(pen, x, y);
        }
    }
}
