using OracleFramework.Oracles;

namespace OracleFramework.Data;

/// <summary>A column to read. A plain name converts to one whose kind is inferred, and a model's covariate to one of the kind it had in training.</summary>
/// <param name="Name">The name to look for, and the one that results carry.</param>
/// <param name="Kind">How its cells are kept.</param>
public sealed record WantedColumn(string Name, ColumnKind Kind = ColumnKind.Inferred)
{
    /// <summary>A column whose kind is inferred.</summary>
    public static implicit operator WantedColumn(string name) => new(name);

    /// <summary>A column of a known kind, whatever rows the file holds.</summary>
    public static implicit operator WantedColumn(CovariateSignature covariate) =>
        new(covariate.Name, covariate.IsText ? ColumnKind.Category : ColumnKind.Number);
}
