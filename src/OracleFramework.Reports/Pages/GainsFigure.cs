using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;
using OracleFramework.Studies;

namespace OracleFramework.Reports.Pages;

/// <summary>The three gains of a design with a frame, apart.</summary>
internal static class GainsFigure
{
    public const string Guide =
        "Adjusting is the gain from using covariates in the estimate of a random sample. Targeting is the further gain from enrolling "
        + "noisy candidates more often, at equal shares. The choice of arm is the further gain from unequal assignment.";

    public static IEnumerable<Figure> Of(Gains? gains)
    {
        if (gains is null)
        {
            return [];
        }

        Row[] rows = [RowOf("Adjusting", gains.Adjusting), RowOf("Targeting", gains.Targeting), RowOf("Choice of arm", gains.ArmChoice)];
        var chart = new RowChart("The three gains, apart", "Variance saved at equal cost, %", rows) { Reference = (0, "no gain") };
        const string Whiskers = "Whiskers are 95% intervals. One that crosses zero shows no clear gain.";
        return [new Figure(chart.Title, $"Each gain{Words.With(gains.Oracle)} is on top of those above it. {Whiskers}", chart)];
    }

    public static Row RowOf(string label, Saving saving) =>
        new(label, 100 * saving.Share, 100 * saving.Lower, 100 * saving.Upper, Describe(saving));

    public static string Describe(Saving saving) => $"{Numbers.Percent(saving.Share)} ({Numbers.PercentInterval(saving.Lower, saving.Upper)})";
}
