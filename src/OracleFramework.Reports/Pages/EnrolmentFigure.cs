using OracleFramework.Designs;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The probability of enrolment against each covariate that drives it.</summary>
internal static class EnrolmentFigure
{
    /// <summary>One figure, or none if there is no frame or nobody is favoured.</summary>
    public static IEnumerable<Figure> Of(IReadOnlyList<EnrolmentDriver>? favoured)
    {
        if (favoured is not { Count: > 0 })
        {
            return [];
        }

        // The panels get one axis, so that their lengths compare.
        var highest = favoured.SelectMany(driver => driver.Bands).Max(band => band.Probability);
        const string Drawn = "Bars are the mean chance of enrolment in the last batch; brackets hold each band's share of the candidates.";
        var caption = string.Join(' ', [Drawn, .. Findings.OfEnrolment(favoured)]);
        var heading = favoured is [var only] ? $"Who is enrolled, by {Words.Name(only.Covariate)}" : "Who is enrolled";
        return [new Figure(heading, caption, [.. favoured.Select(driver => ChartOf(driver, highest))])];
    }

    private static RowChart ChartOf(EnrolmentDriver driver, double highest) =>
        new($"By {Words.Name(driver.Covariate)}", "Chance of enrolment, %", [.. driver.Bands.Select(RowOf)])
        {
            Reference = (100 * driver.Bands.Sum(band => band.Share * band.Probability), "a random sample of as many"),
            Span = [0, 100 * highest],
        };

    private static Row RowOf(EnrolmentBand band)
    {
        var chance = 100 * band.Probability;
        return new Row($"{band.Label} ({Numbers.Percent(band.Share)})", chance, chance, chance, Numbers.Percent(band.Probability))
        {
            Bars = [(0, chance, Pen.Blue)],
        };
    }
}
