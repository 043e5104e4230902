using OracleFramework.Designs;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;
using OracleFramework.Reports.Text;
using OracleFramework.Simulation;
using OracleFramework.Studies;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of a simulation. The finding and the main chart are of its largest n.</summary>
internal sealed class SimulationPage(SimulationResult result)
{
    // Ratios to the bound that differ by less than this differ by round-off.
    private const double Resolution = 1e-9;
    private readonly double _multiplier = Study.MarginInErrors(result.Replications);
    private readonly SimulatedDesign[] _largest = [.. result.Measured.Where(design => design.N == result.Results.Max(other => other.N))];

    private string Size => $"n = {Numbers.Count(result.Results.Max(design => design.N))}";

    private string Bounds =>
        Words.List(result.Results.DistinctBy(design => design.N).Select(design => $"{Numbers.Significant(design.Bound)} at n = {Numbers.Count(design.N)}"));

    private bool HasManySizes => result.Results.Any(design => design.N != result.Results[0].N);

    private bool HasFrame => result.FrameSize is not null;

    private string Limit =>
        HasFrame ? " with this frame and budget"
        : Words.AreUnequal(result.Costs) ? " with n units, whatever they cost"
        : "";

    public Page Build(ReportOptions options) =>
        new(
            options.Title("Simulation", result.Scenario),
            [.. Findings.Of(result), .. Findings.OfSubjects(result)],
            [AgainstBound(), .. GainsFigure.Of(result.Gains), .. EnrolmentFigure.Of(result.Favoured), .. Trend()],
            [
                VarianceTable(),
                .. CostTable.Of(result.Costs, result.Results.Select(design => (Label(design), design.Enrolled, design.Cost))),
                .. result.HasEnoughReplications ? new[] { AccuracyTable() } : [],
            ],
            [
                $"V* is the least variance that any design with an unbiased estimator can reach{Limit}. A design at 1.20 V* needs about 20% more units for the same precision.",
                $"The excess over V* has two parts. Allocation comes from not giving each unit its best chance of {(HasFrame ? "enrolment and " : "")}treatment; model comes from not knowing the true means.",
                .. result.Gains is null ? [] : new[] { GainsFigure.Guide },
                .. result.Results.Select(design => design.Design).Distinct().Select(design => DesignWords.Meaning(design, HasFrame)),
            ]
        )
        {
            Warnings = result.Warnings,
        };

    private static string Name(SimulatedDesign design) => DesignWords.Label(design.Design, design.Oracle);

    private static string Ratio(double? value, double? error) =>
        value is null ? Numbers.None : Numbers.Fixed(value, 3) + (error > Resolution ? $" ± {Numbers.Fixed(Math.Max(error.Value, 0.001), 3)}" : "");

    private Figure AgainstBound()
    {
        Pen allocation = Pen.Orange with { Marker = Pen.Block },
            model = Pen.Blue with { Marker = Pen.Block },
            unsplit = Pen.Grey with { Marker = Pen.Block };
        Row RowOf(SimulatedDesign design)
        {
            double ratio = design.VarianceRatio,
                margin = _multiplier * design.VarianceRatioError;
            return new Row(Name(design), ratio, ratio - margin, ratio + margin, Numbers.Fixed(ratio, 3))
            {
                Pen = Pen.Ink,
                Bars = 1 + (design.Allocation / design.Bound) is { } split ? [(1, split, allocation), (split, ratio, model)] : [(1, ratio, unsplit)],
            };
        }

        var chart = new RowChart(
            $"Variance over the bound at {Size}",
            "Variance over V* (lower is better)",
            [.. _largest.OrderBy(design => design.VarianceRatio).Select(RowOf)]
        )
        {
            Reference = (1, "the bound V*"),
            Span = [1.05],
            Keys =
            [
                ("allocation", allocation),
                ("model", model),
                .. _largest.Where(design => design.Allocation is null).Take(1).Select(_ => ("not split", unsplit)),
            ],
        };
        return new Figure(
            chart.Title,
            $"Bars show the excess over the least possible variance, V*, by its cause. Whiskers are 95% intervals from {Numbers.Count(result.Replications, "simulated experiment")}.",
            chart
        );
    }

    private IEnumerable<Figure> Trend()
    {
        SimulatedDesign[][] all =
        [
            .. result
                .Measured.OrderBy(design => design.N)
                .GroupBy(Name)
                .Select(designs => designs.ToArray())
                .Where(designs => designs.Any(design => design.VarianceRatio > 1 + Resolution))
                .OrderBy(designs => designs[0].Design != DesignNames.LowSwitching),
        ];
        if (!HasManySizes || all.Length == 0)
        {
            yield break;
        }

        IEnumerable<Curve> Curves(SimulatedDesign[] designs, Pen pen)
        {
            yield return new Curve(
                Name(designs[0]),
                pen,
                [.. designs.Select(design => new Reading(design.N, design.VarianceRatio - 1, _multiplier * design.VarianceRatioError))]
            );
            if ((designs[0].VarianceRatio - 1) / designs[0].TheoryOrder is { } scale and > 0)
            {
                yield return new Curve(
                    "its order in theory",
                    pen with
                    {
                        Marker = null,
                        Dashes = "6 4",
                    },
                    [.. designs.Select(design => new Reading(design.N, scale * design.TheoryOrder ?? double.NaN))]
                );
            }
        }

        var chart = new CurveChart(
            "Excess variance as n grows",
            "Units, n (log scale)",
            "Variance over V*, less 1 (log scale)",
            [.. all.Zip(Pen.Series, Curves).SelectMany(curves => curves)]
        )
        {
            IsLogX = true,
            IsLogY = true,
        };
        var theory = all.Any(designs => designs[0].TheoryOrder is not null)
            ? " The theorem assumes the declared rates and gives an order without a constant, so its dashed line starts at the first measurement: compare slopes only."
            : "";
        var omitted = all.Length > Pen.Series.Count ? $" Only {Pen.Series.Count} of {all.Length} designs are drawn." : "";
        yield return new Figure(
            chart.Title,
            $"Bands are 95% intervals.{theory} An excess of zero or less is not drawn.{omitted}",
            chart
        );
    }

    private string Label(SimulatedDesign design) => HasManySizes ? $"{Name(design)}, n = {Numbers.Count(design.N)}" : Name(design);

    private Table VarianceTable() =>
        new(
            "Variance",
            ["Design", "Batch sizes", "Over V*", "Allocation", "Model", "Over balanced", "Order in theory"],
            result.Measured.Select(design =>
                new[]
                {
                    Label(design),
                    Numbers.Counts(design.BatchSizes),
                    Ratio(design.VarianceRatio, design.VarianceRatioError),
                    Numbers.Fixed(design.Allocation / design.Bound, 3),
                    Numbers.Fixed(design.Model / design.Bound, 3),
                    Ratio(design.OverBalanced, design.OverBalancedError),
                    Numbers.Significant(design.TheoryOrder, 2),
                }
            )
        )
        {
            Notes =
            [
                $"± is one Monte Carlo standard error. Allocation and model are in units of V*, which is {Bounds}."
                    + (Words.AreUnequal(result.Costs) ? " Over balanced is at equal cost." : ""),
            ],
        };

    private Table AccuracyTable() =>
        new(
            "Error and coverage",
            ["Design", "V*", "Mean squared error", "Bias", $"Coverage of {Numbers.Level(result.Level)} intervals"],
            result.Results.Select(design =>
                new[]
                {
                    Label(design),
                    Numbers.Significant(design.Bound),
                    Numbers.PlusMinus(design.Mse, design.MseError),
                    Numbers.PlusMinus(design.Bias, design.BiasError),
                    $"{Numbers.Percent(design.Coverage)} ± {Numbers.Percent(design.CoverageError)}",
                }
            )
        )
        {
            Notes =
            [
                result.Effects is { } effects
                    ? $"The true effects are {Words.List(effects.Select(effect => Numbers.Significant(effect, 4)))}. Squared errors are summed over them, and bias and coverage averaged."
                    : $"The true effect is {Numbers.Significant(result.Effect, 4)}.",
                "The mean squared error measures the same variance as the table above, with far more noise.",
            ],
        };
}
