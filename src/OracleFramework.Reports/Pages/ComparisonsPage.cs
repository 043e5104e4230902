using OracleFramework.Estimation;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;
using OracleFramework.Reports.Text;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of several arms or outcomes: a forest plot and one table of them all.</summary>
internal sealed class ComparisonsPage(EffectEstimate effect, ReportOptions options, AlwaysValidInterval? interim)
{
    // Beyond this the subgroups are left to their table.
    private const int MostSubgroupFigures = 6;

    // A longer chart has its axis screens away from its first rows, and each outcome's own chart says the same.
    private const int MostInOneChart = 24;

    private const char NoBreakSpace = '\u00a0';

    private readonly EffectComparison[][] _outcomes = [.. effect.Comparisons.GroupBy(comparison => comparison.Outcome, (_, own) => own.ToArray())];

    private string IntervalName => $"{(interim is null ? "" : "always-valid ")}{Numbers.Level(effect.Level)} interval";

    private string Caption => $"Each {IntervalName} is for that comparison alone. Those in blue are clear after correcting for their number.";

    private bool HasSubgroups => effect.Comparisons.Any(comparison => comparison.Subgroups.Count > 0);

    public Page Build(IReadOnlyList<string> guide) =>
        new(
            options.Title("Treatment effects"),
            Findings.Of(effect, interim: interim),
            [.. Lifts(), Effects(), .. Subgroups()],
            [Comparisons(), Arms(), .. HasSubgroups ? [SubgroupParts.Table(effect)] : Array.Empty<Table>()],
            [
                .. guide,
                "Among many comparisons, some look clear by chance. The corrected p-value is Holm's: going by it keeps the chance of even one false finding within the level.",
            ]
        );

    private static Pen PenOf(EffectComparison comparison) =>
        comparison.AdjustedPValue < 1 - comparison.Level && comparison.Lower < comparison.Upper ? Pen.Blue : Pen.Grey;

    private static RowChart Forest(string title, EffectComparison of, IEnumerable<Row> rows) =>
        new(title, $"Effect on {Measures.Name(of)}, against {Words.Name(of.Against)}", [.. rows]) { Reference = (0, "no effect") };

    private string Label(EffectComparison comparison) => _outcomes[0].Length == 1 ? Measures.Name(comparison) : $"{Measures.Name(comparison)}: {comparison.Arm}";

    /// <summary>Outcomes have units of their own, so only their lifts can share an axis.</summary>
    private IEnumerable<Figure> Lifts()
    {
        static string InPercent(Inference lift) => $"{Numbers.Percent(lift.Estimate)} ({Numbers.PercentInterval(lift.Lower, lift.Upper)})";
        Row RowOf(EffectComparison comparison) =>
            comparison.Lift is { } lift
                ? new Row(Label(comparison), 100 * lift.Estimate, 100 * lift.Lower, 100 * lift.Upper, InPercent(lift)) { Pen = PenOf(comparison) }
                : IntervalRow.Without(Label(comparison), "no bounded lift");
        if (_outcomes.Length > 1 && effect.Comparisons.Count <= MostInOneChart && effect.Comparisons.Any(comparison => comparison.Lift is not null))
        {
            var chart = new RowChart("Every comparison", "Lift over the control's mean, %", [.. effect.Comparisons.Select(RowOf)]) { Reference = (0, "no effect") };
            yield return new Figure(chart.Title, Caption, chart);
        }
    }

    private Figure Effects()
    {
        static Row RowOf(EffectComparison own) => IntervalRow.Of(own.Arm, own.Estimate, own.Lower, own.Upper) with { Pen = PenOf(own) };
        return new Figure(
            interim is null ? "The effects" : "The effects so far (interim)",
            Caption,
            [.. _outcomes.Select(own => Forest(Measures.Name(own[0]), own[0], own.Select(RowOf)))]
        );
    }

    private IEnumerable<Figure> Subgroups() =>
        HasSubgroups && effect.Comparisons.Count <= MostSubgroupFigures
            ? effect.Comparisons.Select(comparison => SubgroupParts.Figure(comparison, Forest($"By subgroup — {Label(comparison)}", comparison, [])))
            : [];

    private Table Comparisons()
    {
        static string PValue(EffectComparison own, double value) => Numbers.PValue(own.Lower < own.Upper ? value : null).Replace(' ', NoBreakSpace);
        var hasCovariates = effect.Comparisons.Any(own => own.Unadjusted is not null);
        string[] WithCovariates(string cell) => hasCovariates ? [cell] : [];
        string[] Cells(EffectComparison own) =>
            [
                Measures.Name(own),
                own.Arm,
                Numbers.Within(own.Estimate, own.StandardError),
                Numbers.Significant(own.StandardError),
                double.IsFinite(own.Lower) ? Numbers.Interval(own.Lower, own.Upper) : "too early",
                Numbers.Percent(own.Lift?.Estimate),
                PValue(own, own.PValue),
                PValue(own, own.AdjustedPValue),
                .. WithCovariates(own.Unadjusted is { } plain ? Numbers.PlusMinus(plain.Estimate, plain.StandardError) : Numbers.None),
            ];
        return new Table(
            "Comparisons",
            ["Outcome", "Arm", "Effect", "Standard error", IntervalName, "Lift", "p-value", "p-value, corrected", .. WithCovariates("Without covariates")],
            effect.Comparisons.Select(Cells)
        )
        {
            Notes = MethodLines.Of(effect.Comparisons),
        };
    }

    private Table Arms() =>
        new(
            "Arms and held-out fit",
            ["Outcome", "Arm", "Units", "Without outcome", "Mean", "Outcome's sd", "Held-out R²"],
            ArmLine.All(effect).Select(line =>
                new[]
                {
                    Measures.Name(line.Of),
                    line.Name,
                    Numbers.Count(line.Arm.N),
                    Numbers.Count(line.Arm.Missing),
                    Numbers.Within(line.Arm.Mean, line.Arm.StandardError),
                    Numbers.Significant(line.Arm.Sd),
                    Numbers.Percent(line.Arm.HeldOutR2),
                }
            )
        )
        {
            IsFolded = effect.Comparisons.Count > MostInOneChart,
        };
}
