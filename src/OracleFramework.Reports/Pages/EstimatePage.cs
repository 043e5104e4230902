using OracleFramework.Estimation;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of an effect. Given an always-valid interval, it shows no other interval, since none of them survives repeated looks.</summary>
internal sealed class EstimatePage(EffectEstimate effect, ReportOptions options, AlwaysValidInterval? interim = null)
{
    private readonly (string Name, ArmSummary Arm)[] _arms =
    [
        (ArmName("treated", options.TreatedLabel), effect.Treated),
        (ArmName("control", options.ControlLabel), effect.Control),
    ];
    private readonly double _lower = interim?.Lower ?? effect.Lower;
    private readonly double _upper = interim?.Upper ?? effect.Upper;

    private bool IsFinal => interim is null;

    private string IntervalName => $"{(IsFinal ? "" : "always-valid ")}{Numbers.Level(effect.Level)} interval";

    private bool HasSubgroups => IsFinal && effect.Subgroups.Count > 0;

    private string Measure => Measures.Name(options.Outcome, effect.Cap, effect.Per);

    public Page Build()
    {
        Page page =
            effect.Comparisons.Count > 1
                ? new ComparisonsPage(effect, options, interim).Build([.. Guide()])
                : new(options.Title("Treatment effect"), [.. Finding()], [.. Figures()], [.. Tables()], [.. Guide()]);
        return page with { Figures = [.. page.Figures, .. EnrolmentFigure.Of(effect.Favoured)], Warnings = effect.Warnings };
    }

    private IEnumerable<string> Finding() =>
        Findings
            .Of(effect, options.Outcome, interim)
            .Append($"It rests on {Numbers.Count(effect.Treated.N)} {_arms[0].Name} and {Numbers.Count(effect.Control.N)} {_arms[1].Name} units.");

    private static string ArmName(string arm, string? label) => label is null || label == arm ? arm : $"{arm} (“{Words.Name(label)}”)";

    private IEnumerable<Figure> Figures()
    {
        var overall = IntervalRow.Of(IsFinal ? "all units" : "interim", effect.Estimate, _lower, _upper);
        var chart = new RowChart(
            IsFinal ? "The effect" : "The effect so far (interim)",
            $"Effect on {Measure}, treated minus control",
            [overall]
        )
        {
            Reference = (0, "no effect"),
        };
        yield return new Figure(chart.Title, $"The estimate with its {IntervalName}.", chart);
        if (!IsFinal)
        {
            yield break;
        }

        var means = new RowChart(
            "Each arm's mean",
            $"Mean of {Measure}",
            [.. _arms.Select(arm => IntervalRow.Of(arm.Name, arm.Arm.Mean, arm.Arm.Lower, arm.Arm.Upper))]
        );
        yield return new Figure(
            means.Title,
            $"The mean had every unit been given that arm, with its {IntervalName}. The two can overlap even when the effect is clear.",
            means
        );
        if (HasSubgroups)
        {
            yield return SubgroupParts.Figure(effect.Comparisons[0], chart with { Title = "The effect by subgroup" });
        }
    }

    private IEnumerable<Table> Tables()
    {
        yield return new Table(
            "Estimate",
            [
                "Quantity",
                "Estimate",
                "Standard error",
                IsFinal ? IntervalName : $"Interim, {IntervalName}",
                IsFinal ? "p-value" : "Always-valid p-value",
            ],
            [
                [
                    "Effect",
                    Numbers.Within(effect.Estimate, effect.StandardError),
                    Numbers.Significant(effect.StandardError),
                    double.IsFinite(_lower) ? Numbers.Interval(_lower, _upper) : "too early",
                    Numbers.PValue(_lower < _upper ? interim?.PValue ?? effect.PValue : null),
                ],
                .. Unadjusted(),
            ]
        )
        {
            Notes = [$"Method: {effect.Method}"],
        };
        yield return new Table(
            "Arms and held-out fit",
            ["Arm", "Units", "Without outcome", "Mean", "Outcome's sd", "Held-out error", "Held-out R²"],
            _arms.Select(arm =>
                new[]
                {
                    arm.Name,
                    Numbers.Count(arm.Arm.N),
                    Numbers.Count(arm.Arm.Missing),
                    Numbers.Within(arm.Arm.Mean, arm.Arm.StandardError),
                    Numbers.Significant(arm.Arm.Sd),
                    Numbers.Significant(arm.Arm.HeldOutRmse),
                    Numbers.Percent(arm.Arm.HeldOutR2),
                }
            )
        )
        {
            Notes = _arms.Where(arm => arm.Arm.Model is not null).Select(arm => $"Model of {arm.Name} in the first fold — {arm.Arm.Model}"),
        };
        if (HasSubgroups)
        {
            yield return SubgroupParts.Table(effect);
        }
    }

    private IEnumerable<IReadOnlyList<string>> Unadjusted()
    {
        if (effect.Unadjusted is { } plain)
        {
            yield return
            [
                "Without covariates",
                Numbers.Within(plain.Estimate, plain.StandardError),
                Numbers.Significant(plain.StandardError),
                IsFinal ? Numbers.Interval(plain.Lower, plain.Upper) : Numbers.None,
                Numbers.PValue(IsFinal ? plain.PValue : null),
            ];
        }
    }

    private IEnumerable<string> Guide()
    {
        yield return "The effect is the average difference that treatment makes, in the outcome's units. It is causal if the arms were assigned at random, with the probabilities that the analysis used.";
        yield return IsFinal
            ? "An interval that holds zero does not show that there is no effect: any value inside it fits the data."
            : "An always-valid interval keeps its level however often you look and whenever you stop. It is wider than the final interval will be.";
        if (effect.Treated.HeldOutRmse is not null)
        {
            yield return "Held-out error is the model's root mean squared error on rows that it did not learn from, and R² the share of variance that it explains there. A poor model widens the interval; it can bias the estimate only where outcomes were lost.";
        }
    }
}
