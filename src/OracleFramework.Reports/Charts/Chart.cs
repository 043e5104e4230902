namespace OracleFramework.Reports.Charts;

/// <summary>A chart that lays itself out for any width, so that its text never has to shrink.</summary>
/// <param name="Title">What the chart shows.</param>
internal abstract record Chart(string Title)
{
    public Canvas Draw(double width, bool showTitle)
    {
        var canvas = new Canvas(width);
        if (showTitle)
        {
            canvas.Paragraph(Title, isBold: true);
            canvas.Bottom += 4;
        }

        Draw(canvas);
        return canvas;
    }

    protected abstract void Draw(Canvas canvas);
}
