namespace OracleFramework.Data;

/// <summary>What a number's spelling shows of the decimal mark.</summary>
[Flags]
internal enum Mark
{
    None = 0,

    /// <summary>12.5 or 1,234,567.</summary>
    Point = 1,

    /// <summary>12,5 or 1.234.567.</summary>
    Comma = 2,

    /// <summary>1.234, which may be 1234.</summary>
    PointOrThousands = 4,

    /// <summary>1,234, which may be 1234.</summary>
    CommaOrThousands = 8,
}
