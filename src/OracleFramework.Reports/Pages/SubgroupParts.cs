using OracleFramework.Estimation;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The subgroups' figure and table, for one comparison or several.</summary>
internal static class SubgroupParts
{
    private const int MostDrawn = 30;
    private const string NotEstimable = "not estimable";

    /// <summary>The comparison and its subgroups, as the rows of the given chart.</summary>
    public static Figure Figure(EffectComparison comparison, RowChart chart)
    {
        var subgroups = comparison.Subgroups;
        var rows = subgroups
            .Index()
            .OrderByDescending(group => group.Item.N)
            .Take(MostDrawn)
            .OrderBy(group => group.Index)
            .Select(group =>
                group.Item is { Estimate: { } value, Lower: { } lower, Upper: { } upper }
                    ? IntervalRow.Of(group.Item.Name, value, lower, upper)
                    : IntervalRow.Without(group.Item.Name, NotEstimable)
            );
        var overall = IntervalRow.Of("all units", comparison.Estimate, comparison.Lower, comparison.Upper) with { Pen = Pen.Ink };
        var omitted = subgroups.Count > MostDrawn ? $" Only the {MostDrawn} largest of {Numbers.Count(subgroups.Count)} are drawn." : "";
        return new Figure(
            chart.Title,
            $"Each {Numbers.Level(comparison.Level)} interval is for that subgroup alone; among many subgroups, some stand out by chance.{omitted}",
            chart with { Rows = [overall, .. rows] }
        );
    }

    public static Table Table(EffectEstimate effect)
    {
        string Name(EffectComparison comparison, SubgroupEffect group) =>
            effect.Comparisons.Count > 1 ? $"{comparison.Outcome}, {comparison.Arm}: {group.Name}" : group.Name;
        var rows = effect.Comparisons.SelectMany(comparison => comparison.Subgroups, (comparison, group) => (Name: Name(comparison, group), Group: group)).ToArray();
        return new Table(
            "Subgroups",
            ["Subgroup", "Units", $"Effect ({Numbers.Level(effect.Level)} interval)", "Standard error", "p-value, uncorrected", "p-value, corrected"],
            rows.Select(row =>
                new[]
                {
                    row.Name,
                    Numbers.Count(row.Group.N),
                    row.Group is { Estimate: { } value, Lower: { } lower, Upper: { } upper } ? Numbers.WithInterval(value, lower, upper) : NotEstimable,
                    Numbers.Significant(row.Group.StandardError),
                    Numbers.PValue(row.Group.PValue),
                    Numbers.PValue(row.Group.AdjustedPValue),
                }
            )
        )
        {
            Notes = rows.Where(row => row.Group.Note is not null).Select(row => $"{Words.Name(row.Name)} — {row.Group.Note}"),
            IsFolded = rows.Length > MostDrawn,
        };
    }
}
