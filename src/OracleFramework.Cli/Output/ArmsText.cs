namespace OracleFramework.Cli.Output;

/// <summary>A row for each arm and a column for each design, in a replay or a plan. It also shows which cost went to which arm.</summary>
internal static class ArmsText
{
    public static TextPage Table(
        TextPage page,
        IReadOnlyList<string> arms,
        IReadOnlyList<double>? costs,
        IEnumerable<(string Name, Func<int, string> CellOfArm)> designs
    )
    {
        (string, Func<int, string>)[] cost = costs is null ? [] : [(">unit cost", arm => Configuration.Setting.Format(costs[arm]))];
        return page.Table(
            Enumerable.Range(0, arms.Count),
            [("arm", arm => arms[arm]), .. cost, .. designs.Select(design => ($">{design.Name}", design.CellOfArm))]
        );
    }
}
