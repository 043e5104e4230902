using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>A row for each arm and a column for each design, in a replay or a plan.</summary>
internal static class ArmTable
{
    public static Table Of(
        string heading,
        IReadOnlyList<string> arms,
        IReadOnlyList<double>? costs,
        IReadOnlyList<(string Name, Func<int, string> CellOfArm)> designs
    )
    {
        (string Name, Func<int, string> CellOfArm)[] columns = costs is null ? [.. designs] : [("Unit cost", arm => Numbers.Amount(costs[arm])), .. designs];
        return new Table(
            heading,
            ["Arm", .. columns.Select(column => column.Name)],
            arms.Select((name, arm) => (string[])[name, .. columns.Select(column => column.CellOfArm(arm))])
        );
    }
}
