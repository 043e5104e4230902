using OracleFramework.Designs;

namespace OracleFramework.Cli.Configuration;

/// <summary>What units cost, and how much there is to spend on them.</summary>
internal static class BudgetSettings
{
    public static ListSetting<double> Costs { get; } =
        new("costs", "LIST", "The cost of a unit in each arm, the control's first. Default: 1 for each.", ValueKind.Number);

    public static Setting<double> Budget { get; } =
        Setting.Number("budget", "The most to spend, in place of --n.") with
        {
            Displaces = ["n", "batch-sizes"],
        };

    public static IReadOnlyList<Setting> All { get; } = [Costs, Budget];

    /// <summary>Call it on what <see cref="DesignSettings.Read"/> gives, which drops a configured budget that a flag overrides.</summary>
    public static DesignOptions AddTo(DesignOptions options, Settings settings) =>
        options with
        {
            Costs = settings.Find(Costs),
            Budget = settings.Find(Budget),
        };
}
