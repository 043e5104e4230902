using OracleFramework.Designs;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of whom a frame's design favours.</summary>
internal static class EnrolmentText
{
    /// <summary>A table of the covariates that drive enrolment, then the finding. Nothing for null, which means no frame.</summary>
    public static TextPage Describe(TextPage page, IReadOnlyList<EnrolmentDriver>? favoured)
    {
        if (favoured is { Count: > 0 })
        {
            page.Table(
                favoured.SelectMany(driver => driver.Bands.Select((band, index) => (Covariate: index == 0 ? driver.Covariate : "", Band: band))),
                ("covariate", row => row.Covariate),
                ("values", row => row.Band.Label),
                (">candidates", row => Figures.Percent(row.Band.Share)),
                (">chance of enrolment", row => Figures.Percent(row.Band.Probability))
            );
        }

        return page.Lines(Findings.OfEnrolment(favoured));
    }
}
