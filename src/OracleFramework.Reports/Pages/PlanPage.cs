using OracleFramework.Designs;
using OracleFramework.Planning;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of a plan.</summary>
internal static class PlanPage
{
    private const string OutOfSample =
        "Gains are measured out of sample. The adaptive design is recommended only if its gain is clear and large enough to be worth running in batches.";
    private const string Assumed =
        "Sizes come from the usual power formulas. The adaptive design is sized as if it found every arm equally noisy, "
        + "so it saves only where costs differ or several arms share the control.";

    public static Page Build(PlanResult result, ReportOptions options)
    {
        var savings = new Savings([.. result.Results.Select(SavingsOf)], result.FrameSize is not null, result.Gains);
        var answer = AnswerOf(result);
        var chart = new RowChart($"{answer.Title} by design", answer.Axis, [.. result.Results.Select(design => RowOf(design, answer, result))])
        {
            Span = [0],
        };
        var hasPilot = result.PilotRows > 0;
        var table = new Table(
            "Designs",
            ["Design", answer.Column, "Batch sizes", "n × variance", .. hasPilot ? savings.Headings : ["Saved by known shares"]],
            result.Results.Select(design =>
                (string[])
                    [
                        SavingsOf(design).Name,
                        answer.Describe(design),
                        Numbers.Counts(design.BatchSizes),
                        Numbers.Significant(design.UnitVariance),
                        .. hasPilot ? Savings.Cells(SavingsOf(design)) : [Numbers.Percent(design.AgainstUnadjusted.Share)],
                    ]
            )
        )
        {
            Notes = hasPilot ? ["Brackets hold 95% intervals. A negative saving is a loss."] : [],
        };
        var source = hasPilot
            ? $"Whiskers are 95% intervals from the pilot's {Numbers.Count(result.PilotRows)} rows."
            : "There are no intervals, since the noise is assumed and not measured.";
        return new Page(
            options.Title("Plan"),
            Findings.Of(result),
            [
                new Figure(chart.Title, $"{answer.Caption} {source}", chart),
                .. hasPilot ? savings.Figures() : [],
                .. EnrolmentFigure.Of(result.RecommendedDesign == DesignNames.LowSwitching ? result.Favoured : null),
            ],
            [table, .. OfArms(result), .. CostTable.Of(result.Costs, result.Results.Select(design => (SavingsOf(design).Name, design.Enrolled, design.Cost)))],
            hasPilot ? [OutOfSample, .. savings.Guide] : [Assumed, .. savings.Meanings]
        )
        {
            Warnings = result.Warnings,
        };
    }

    private static IEnumerable<Table> OfArms(PlanResult result)
    {
        static Func<int, string> Cells(PlannedDesign design) => arm => Numbers.Count(design.UnitsByArm![arm]);
        var arms = result.ArmNames ?? ["control", "treated"];
        return result.Results[0].UnitsByArm is null
            ? []
            : [ArmTable.Of("Units expected in each arm", arms, result.Costs, [.. result.Results.Select(design => (SavingsOf(design).Name, Cells(design)))])];
    }

    private static Answer AnswerOf(PlanResult result)
    {
        if (result is { Budget: { } budget, Results: [{ DetectableEffect: not null }, ..] })
        {
            return new Answer(
                "Detectable effect",
                "Detectable effect",
                "The least effect detected (smaller is better)",
                $"The effect that a budget of {Numbers.Amount(budget)} detects with the planned power.",
                design => (design.DetectableEffect!.Value, design.DetectableEffectLower!.Value, design.DetectableEffectUpper!.Value),
                effect => Numbers.Significant(effect)
            );
        }

        var goal = $"a standard error of {Numbers.Significant(result.TargetStandardError)}{(result.ArmNames?.Count > 2 ? " in every comparison" : "")}.";
        static (double, double, double) Units(PlannedDesign design) => (design.N, design.NLower, design.NUpper);
        static (double, double, double) Cost(PlannedDesign design) =>
            (design.Cost!.Value, design.Cost.Value * design.NLower / design.N, design.Cost.Value * design.NUpper / design.N);
        return Words.AreUnequal(result.Costs)
            ? new Answer("Cost", "Cost", "Cost (less is better)", $"The cost of {goal}", Cost, Numbers.Amount)
            : new Answer("Units needed", "Units", "Units with an outcome (fewer is better)", $"The units that give {goal}", Units, Numbers.Count);
    }

    private static DesignSavings SavingsOf(PlannedDesign design) =>
        new(design.Design, design.Oracle, design.AgainstUnadjusted, design.AgainstBalanced);

    private static Row RowOf(PlannedDesign design, Answer answer, PlanResult result)
    {
        var ((value, lower, upper), isChosen) = (answer.Of(design), design.Design == result.RecommendedDesign);
        return new Row(SavingsOf(design).Name + (isChosen ? " (recommended)" : ""), value, lower, upper, answer.Describe(design))
        {
            Pen = isChosen ? Pen.Blue : Pen.Grey,
        };
    }

    /// <summary>What the designs are compared on: units, cost, or the effect that a budget detects.</summary>
    private sealed record Answer(
        string Title,
        string Column,
        string Axis,
        string Caption,
        Func<PlannedDesign, (double Value, double Lower, double Upper)> Of,
        Func<double, string> Show
    )
    {
        public string Describe(PlannedDesign design)
        {
            var (value, lower, upper) = Of(design);
            return lower < upper ? $"{Show(value)} ({Show(lower)} to {Show(upper)})" : Show(value);
        }
    }
}
