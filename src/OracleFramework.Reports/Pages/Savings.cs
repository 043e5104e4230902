using OracleFramework.Designs;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;
using OracleFramework.Reports.Text;
using OracleFramework.Studies;

namespace OracleFramework.Reports.Pages;

/// <summary>A design's savings against equal shares, without and with adjustment.</summary>
internal sealed record DesignSavings(string Design, string Oracle, Saving AgainstUnadjusted, Saving AgainstBalanced)
{
    public string Name => DesignWords.Label(Design, Oracle);
}

/// <summary>What a replay and a plan both show: the gain from adjusting for covariates, apart from the gain from allocation.</summary>
internal sealed class Savings(DesignSavings[] designs, bool hasFrame, Gains? gains)
{
    private readonly DesignSavings[] _adjusted =
    [
        .. designs.Where(design => design.Design == DesignNames.Balanced && design.Oracle != Words.NoOracle),
    ];
    private readonly DesignSavings[] _allocated = [.. designs.Where(design => design.Design is not (DesignNames.Balanced or DesignNames.Unadjusted))];

    public IEnumerable<string> Guide =>
        [
            hasFrame
                ? GainsFigure.Guide
                : "Adjustment is the gain from using covariates in the estimate, at equal shares. Allocation is the further gain from unequal assignment. A share of the variance saved is also the share of units saved at equal precision.",
            .. Meanings,
        ];

    public IEnumerable<string> Meanings => designs.Select(design => design.Design).Distinct().Select(design => DesignWords.Meaning(design, hasFrame));

    /// <summary>The headings of <see cref="Cells"/>.</summary>
    public string[] Headings => ["Saved against unadjusted", hasFrame ? "Saved against balanced" : "Saved by allocation"];

    public static Pen PenOf(string design) => design is DesignNames.Balanced or DesignNames.Unadjusted ? Pen.Grey : Pen.Blue;

    public IEnumerable<Figure> Figures()
    {
        if (gains is not null)
        {
            return GainsFigure.Of(gains);
        }

        var allocation = hasFrame ? "Targeting: against a random sample" : "Allocation: against equal shares, same estimator";
        Chart[] charts =
        [
            .. Chart("Adjustment: against a plain difference in means", [.. _adjusted.Select(design => (design.Oracle, design.AgainstUnadjusted))]),
            .. Chart(allocation, [.. _allocated.Select(design => (design.Name, design.AgainstBalanced))]),
        ];
        return charts.Length == 0
            ? []
            :
            [
                new Figure(
                    charts is [var only] ? only.Title : "Adjustment and allocation, apart",
                    "Whiskers are 95% intervals. One that crosses zero shows no clear gain.",
                    charts
                ),
            ];
    }

    public static string[] Cells(DesignSavings design) =>
        [
            Cell(design.AgainstUnadjusted, design.Design == DesignNames.Unadjusted),
            Cell(design.AgainstBalanced, design.Design is DesignNames.Unadjusted or DesignNames.Balanced),
        ];

    private static string Cell(Saving saving, bool isBaseline) => isBaseline ? Numbers.None : GainsFigure.Describe(saving);

    // Both panels get one axis, so that their lengths compare.
    private IEnumerable<Chart> Chart(string title, (string Label, Saving Saving)[] rows) =>
        rows.Length == 0
            ? []
            :
            [
                new RowChart(title, "Variance saved, %", [.. rows.Select(row => GainsFigure.RowOf(row.Label, row.Saving))])
                {
                    Reference = (0, "no gain"),
                    Span =
                    [
                        .. _adjusted
                            .Select(design => design.AgainstUnadjusted)
                            .Concat(_allocated.Select(design => design.AgainstBalanced))
                            .SelectMany(saving => new[] { 100 * saving.Lower, 100 * saving.Upper }),
                    ],
                },
            ];
}
