using OracleFramework.Studies;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>What a simulation, a replay and a plan all say of frames, costs and history.</summary>
internal static class SpendingFinding
{
    /// <summary>What the other designs are set against.</summary>
    public static string Baseline(int? frameSize, int arms) => (frameSize is null ? "" : "a random sample at ") + Words.EvenShares(arms);

    public static IEnumerable<string> Of(Gains gains, int arms) =>
        [
            OfAdjusting(gains.Oracle, gains.Adjusting),
            $"On top of that, choosing whom to enrol {Change(gains.Targeting, "a random sample")}.",
            $"On top of both, choosing the arm {Change(gains.ArmChoice, Words.EvenShares(arms))}.",
        ];

    public static string OfAdjusting(string oracle, Saving saving) => $"Adjusting for the covariates{Words.With(oracle)} {saving}.";

    public static IEnumerable<string> OfCosts(IReadOnlyList<double>? costs) =>
        Words.AreUnequal(costs)
            ? [$"Units cost {Words.List(costs.Select(Numbers.Amount))}, the control's first, so each saving is at equal cost and not at equal n."]
            : [];

    public static IEnumerable<string> OfArms(int arms) =>
        arms > Arm.Two ? [$"Each saving is of the sum of the variances of the {arms - 1} comparisons with the control."] : [];

    public static IEnumerable<string> OfHistory(int? rows) =>
        rows is { } known ? [$"The designs that learn, balanced among them, start from {Numbers.Count(known, "row")} of history."] : [];

    /// <summary>Two designs that did the same have an interval of no width, which is no proof that there is nothing to gain.</summary>
    private static string Change(Saving saving, string baseline) =>
        Math.Max(saving.Upper, -saving.Lower) < Ranking.Resolution ? $"changes nothing: the design found no reason to leave {baseline}" : saving.ToString();
}
