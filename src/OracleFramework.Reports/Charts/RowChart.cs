namespace OracleFramework.Reports.Charts;

/// <summary>A labelled value with its interval. A value of NaN leaves only the words.</summary>
internal sealed record Row(string Label, double Value, double Lower, double Upper, string Figures)
{
    public Pen Pen { get; init; } = Pen.Blue;

    public IReadOnlyList<(double From, double To, Pen Pen)> Bars { get; init; } = [];

    public IReadOnlyList<double> Dots { get; init; } = [];
}

/// <summary>A forest plot, with optional bars. Labels stand beside the rows where there is room, and above them otherwise.</summary>
internal sealed record RowChart(string Title, string AxisTitle, IReadOnlyList<Row> Rows) : Chart(Title)
{
    private const double LeastWidthForColumns = 600;
    private const double Gap = 14;
    private const double MarkHeight = 28;

    // Steps of the golden ratio spread dots evenly, and the same way on every run.
    private const double JitterStep = 0.6180339887;

    public (double Value, string Label)? Reference { get; init; }

    /// <summary>Values that the axis must show besides the rows' own.</summary>
    public IReadOnlyList<double> Span { get; init; } = [];

    public IReadOnlyList<(string Label, Pen Pen)> Keys { get; init; } = [];

    protected override void Draw(Canvas canvas)
    {
        var axis = new Axis([.. Rows.SelectMany(row => row.Dots.Concat([row.Value, row.Lower, row.Upper])), .. Span, Reference?.Value ?? double.NaN]);
        var hasColumns = canvas.Width >= LeastWidthForColumns;
        double Widest(Func<Row, string> text) =>
            Gap + Math.Min(0.3 * canvas.Width, Rows.Select(row => TextFit.Width(text(row))).DefaultIfEmpty().Max());
        var (left, right) = hasColumns ? (Widest(row => row.Label), canvas.Width - Widest(row => row.Figures)) : (0, canvas.Width);

        // The marks go on last, over the axis's rules.
        var (marks, top) = (new Canvas(canvas.Width), canvas.Bottom);
        foreach (var row in Rows)
        {
            var middle = hasColumns ? LabelBeside(canvas, row, left, right) : LabelAbove(canvas, row);
            if (Reference is { } reference)
            {
                double x = axis.Place(reference.Value, left, right),
                    reach = hasColumns ? 18 : 11;
                marks.Line(Pen.Reference, (x, middle - reach), (x, middle + reach));
            }

            Draw(marks, row, middle, value => axis.Place(value, left, right));
        }

        canvas.HorizontalAxis(axis, AxisTitle, left, right, hasColumns ? top : canvas.Bottom);
        canvas.Insert(marks, 0, 0);
        canvas.Legend(Reference is { Label: var label } ? [.. Keys, (label, Pen.Reference)] : Keys);
    }

    private static double LabelBeside(Canvas canvas, Row row, double left, double right)
    {
        var middle = canvas.Bottom + 18;
        canvas.Text(0, middle, TextFit.Shorten(row.Label, left - Gap + 1));
        canvas.Text(canvas.Width, middle, TextFit.Shorten(row.Figures, canvas.Width - right - Gap + 1), "end");
        canvas.Bottom += 36;
        return middle;
    }

    private static double LabelAbove(Canvas canvas, Row row)
    {
        var room = canvas.Width - TextFit.Width(row.Figures) - Gap;
        canvas.Text(0, canvas.Bottom + 11, TextFit.Shorten(row.Label, canvas.Width));
        canvas.Bottom += TextFit.Width(row.Label) > room ? TextFit.LineHeight : 0;
        canvas.Text(canvas.Width, canvas.Bottom + 11, TextFit.Shorten(row.Figures, canvas.Width), "end", isMuted: true);
        var middle = canvas.Bottom + TextFit.LineHeight + (MarkHeight / 2);
        canvas.Grid(0, middle, canvas.Width, middle);
        canvas.Bottom += TextFit.LineHeight + MarkHeight;
        return middle;
    }

    private static void Draw(Canvas canvas, Row row, double middle, Func<double, double> x)
    {
        if (!double.IsFinite(row.Value))
        {
            return;
        }

        canvas.Dots(row.Dots.Select((dot, i) => (x(dot), middle - 9 + (18 * (i * JitterStep % 1)))));
        foreach (var (from, to, pen) in row.Bars)
        {
            canvas.Area(pen, 1, (x(from), middle - 9), (x(to), middle - 9), (x(to), middle + 9), (x(from), middle + 9));
        }

        if (row.Lower == row.Upper && row.Bars.Any(bar => bar.From != bar.To))
        {
            return;
        }

        canvas.Line(
            row.Pen,
            (x(row.Lower), middle - 4),
            (x(row.Lower), middle + 4),
            (x(row.Lower), middle),
            (x(row.Upper), middle),
            (x(row.Upper), middle - 4),
            (x(row.Upper), middle + 4)
        );
        if (row.Bars.Count == 0)
        {
            canvas.Marker(row.Pen, x(row.Value), middle);
        }
    }
}
