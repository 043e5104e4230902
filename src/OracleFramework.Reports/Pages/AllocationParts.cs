using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>How a live experiment's batches were assigned: a figure and tables.</summary>
internal sealed class AllocationParts(IReadOnlyList<BatchAllocation> batches)
{
    private readonly int _namedArms = batches.Count > 0 ? batches[0].Arms.Count : 0;

    /// <summary>What a design that does not adapt would give.</summary>
    public string EvenShares => HasSeveralArms ? "equal shares" : "50/50";

    private bool HasSeveralArms => _namedArms > 0;

    public Figure Figure()
    {
        const string Title = "Allocation by batch";
        var subject = HasSeveralArms ? "the arm" : "treatment";
        var enrolled = batches.Any(batch => batch.Candidates is not null) ? " Both are among those who were enrolled." : "";
        var caption = $"The dot is the batch's mean chance of {subject}, and the whiskers run from its lowest chance to its highest.{enrolled}";
        Chart[] charts = HasSeveralArms
            ? [.. Enumerable.Range(0, _namedArms).Select(ChartOf)]
            : [ChartOf(Title, subject, evenShare: 0.5, batch => (batch.Treated + batch.Control, ChanceOfTreatment(batch)))];
        return new Figure(Title, caption, charts);
    }

    public Table[] Tables() => HasSeveralArms ? [Batches(), Arms()] : [Batches()];

    private static (double Least, double Mean, double Most)? ChanceOfTreatment(BatchAllocation batch) =>
        batch.MeanPropensity is { } mean ? (batch.LeastPropensity ?? mean, mean, batch.MostPropensity ?? mean) : null;

    private static string Describe((double Least, double Mean, double Most)? chance) =>
        chance is var (least, mean, most)
            ? Numbers.Percent(mean) + (least < most ? $" ({Numbers.PercentInterval(least, most)})" : "")
            : "not started";

    private static string NameOf(int index) => $"batch {index + 1}";

    private RowChart ChartOf(int arm)
    {
        var name = $"“{Words.Name(batches[0].Arms[arm].Arm)}”";
        return ChartOf($"Arm {name}", name, 1.0 / _namedArms, batch => (batch.Arms[arm].Units, batch.Arms[arm].Probability));
    }

    private RowChart ChartOf(string title, string subject, double evenShare, Func<BatchAllocation, (int Units, (double, double, double)? Chance)> part)
    {
        Row RowOf(BatchAllocation batch, int index)
        {
            var (units, chance) = part(batch);
            var label = $"{NameOf(index)}, {Numbers.Count(units, "unit")}";
            return chance is var (least, mean, most)
                ? new Row(label, 100 * mean, 100 * least, 100 * most, Describe(chance))
                : IntervalRow.Without(label, Describe(chance));
        }

        return new RowChart(title, $"Chance of {subject}, %", [.. batches.Select(RowOf)]) { Reference = (100 * evenShare, EvenShares), Span = [0, 100] };
    }

    private Table Batches()
    {
        (bool IsShown, string Heading, Func<BatchAllocation, string> Cell)[] columns =
        [
            (batches.Any(batch => batch.Candidates is not null), "Candidates", batch => Numbers.Fixed(batch.Candidates, 0)),
            (true, "Planned", batch => Numbers.Count(batch.Size)),
            (true, "Treated", batch => Numbers.Count(batch.Treated)),
            (true, "Control", batch => Numbers.Count(batch.Control)),
            (batches.Any(batch => batch.Cost is not null), "Cost", batch => batch.Cost is { } cost ? Numbers.Amount(cost) : Numbers.None),
            (!HasSeveralArms, "Chance of treatment (range)", batch => Describe(ChanceOfTreatment(batch))),
        ];
        var shown = Array.FindAll(columns, column => column.IsShown);
        return new Table(
            "Batches",
            ["Batch", .. shown.Select(column => column.Heading)],
            batches.Select((batch, index) => shown.Select(column => column.Cell(batch)).Prepend(NameOf(index)).ToArray())
        );
    }

    private Table Arms() =>
        new(
            "Arms by batch",
            ["Batch", "Arm", "Units", "Chance (range)"],
            batches.SelectMany((batch, index) =>
                batch.Arms.Where(arm => arm.Probability is not null).Select(arm => new[] { NameOf(index), arm.Arm, Numbers.Count(arm.Units), Describe(arm.Probability) })
            )
        );
}
