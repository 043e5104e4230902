namespace OracleFramework.Data;

/// <summary>How a column's cells are kept while a file streams past.</summary>
public enum ColumnKind
{
    /// <summary>Numbers or categories, as the values show.</summary>
    Inferred,

    /// <summary>Numbers, with yes and no as 1 and 0. Outcomes are read as this kind.</summary>
    Number,

    /// <summary>Labels, in which letter case and stray spaces do not count.</summary>
    Category,

    /// <summary>Exact text.</summary>
    Id,
}
