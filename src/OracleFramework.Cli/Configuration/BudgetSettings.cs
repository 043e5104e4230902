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

    public static DesignOptions AddTo(DesignOptions options, Settings settings)
    {
        // A size on the command line wins over a configured budget, as a budget there does over a configured size.
        if (settings.IsConfigured(Budget) && (settings.IsFlag(DesignSettings.N) || settings.IsFlag(DesignSettings.BatchSizes)))
        {
            settings.Drop(Budget);
        }

        return options with { Costs = settings.Find(Costs), Budget = settings.Find(Budget) };
    }
}
