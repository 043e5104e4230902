namespace OracleFramework.Data;

/// <summary>How a field's bytes stand for its value.</summary>
internal enum CellForm : byte
{
    /// <summary>Text without its surrounding blanks.</summary>
    Bare,

    /// <summary>Text that stood in quotes.</summary>
    Exact,

    /// <summary>Text that stood in quotes and has doubled quotes inside.</summary>
    Escaped,

    /// <summary>The eight bytes of a double, from a format that has types.</summary>
    Number,
}

/// <summary>Where a cell lies in its block's bytes.</summary>
internal readonly record struct Field(int Start, int Length, CellForm Form);
