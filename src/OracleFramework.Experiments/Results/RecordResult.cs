namespace OracleFramework.Experiments;

/// <summary>The result of recording outcomes. Each row is in exactly one of the first four counts.</summary>
public sealed record RecordResult
{
    internal RecordResult() { }

    /// <summary>Rows that gave a unit its first outcome.</summary>
    public int Recorded { get; internal init; }

    /// <summary>Rows that repeated a known outcome.</summary>
    public int Unchanged { get; internal init; }

    /// <summary>Rows that replaced an outcome.</summary>
    public int Corrected { get; internal init; }

    /// <summary>Rows without a value. They change nothing.</summary>
    public int Blank { get; internal init; }

    /// <summary>The assigned units that still have no outcome.</summary>
    public int Pending { get; internal init; }
}
