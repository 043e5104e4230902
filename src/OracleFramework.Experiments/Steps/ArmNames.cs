using System.Globalization;
using OracleFramework.Experiments.State;

namespace OracleFramework.Experiments.Steps;

/// <summary>The arms' names, the control's first. Everywhere else an arm is its place among them.</summary>
internal static class ArmNames
{
    private const int Most = 20;
    private const string ColumnPrefix = "propensity_";

    public static string[] Numbered(int arms) => [.. Enumerable.Range(0, arms).Select(arm => arm.ToString(CultureInfo.InvariantCulture))];

    /// <summary>The settings with their arms named, and a design for as many.</summary>
    public static ExperimentSettings Settle(ExperimentSettings settings)
    {
        var count = settings.Arms.Count > 0 ? settings.Arms.Count : settings.Design.Arms ?? ArmForms.Two;
        var fault =
            count is < ArmForms.Two or > Most ? $"An experiment has {ArmForms.Two} to {Most} arms, not {count}. List their names, the control first."
            : settings.Design.Arms is { } designed && designed != count ? $"The design is for {designed} arms, but {count} are named. Give one or the other."
            : FaultIn(settings.Arms);
        if (fault is not null)
        {
            throw new InputException(fault) { Settings = [nameof(settings.Arms)] };
        }

        return settings with
        {
            Arms = settings.Arms.Count > 0 ? [.. settings.Arms.Select(name => name.Trim())] : Numbered(count),
            Design = settings.Design with { Arms = count == ArmForms.Two ? null : count },
        };
    }

    /// <summary>A column takes its arm's name in a form that any tool accepts, or else its number, where two names differ only in their signs.</summary>
    public static string[] Columns(IReadOnlyList<string> arms)
    {
        static string Plain(string name) => string.Concat(name.Select(symbol => char.IsLetterOrDigit(symbol) ? symbol : '_'));
        string[] plain = arms.Count > ArmForms.Two ? [.. arms.Select(Plain)] : [];
        var areDistinct = plain.DistinctBy(Spelling.Fold).Count() == plain.Length;
        return Array.ConvertAll(areDistinct ? plain : Numbered(plain.Length), name => ColumnPrefix + name);
    }

    private static string? FaultIn(IReadOnlyList<string> names) =>
        names.Any(name => name is null || !UserText.IsStorable(name) || Spelling.Fold(name).Length == 0)
            ? "An arm's name is empty or is not valid text. Give every arm a name."
        : names.GroupBy(Spelling.LevelOf).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var first, var second, ..]
            ? $"The arms {UserText.Show(first)} and {UserText.Show(second)} would be one value in a file. Give each a name of its own."
        : null;
}
