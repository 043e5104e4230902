using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>What each design enrols and spends.</summary>
internal static class CostTable
{
    /// <summary>One table, or none if no costs were given.</summary>
    public static IEnumerable<Table> Of(IReadOnlyList<double>? costs, IEnumerable<(string Name, double? Enrolled, double? Cost)> designs)
    {
        if (costs is null)
        {
            return [];
        }

        var rows = designs.Select(design => new[] { design.Name, Numbers.Fixed(design.Enrolled, 0), Numbers.Amount(design.Cost ?? double.NaN) });
        var note = $"Units cost {Words.List(costs.Select(Numbers.Amount))}, the control's first. The figures are averages.";
        return [new Table("Units and cost", ["Design", "Enrolled", "Cost"], rows) { Notes = [note] }];
    }
}
