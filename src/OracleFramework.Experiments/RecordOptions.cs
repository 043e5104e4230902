namespace OracleFramework.Experiments;

/// <summary>Settings of one call that records outcomes.</summary>
public sealed record RecordOptions
{
    /// <summary>Lets an outcome replace a different one. The old value is kept in <see cref="ExperimentStatus.Corrections"/>.</summary>
    public bool Correct { get; init; }

    /// <summary>Names a row, from 0, in an error. Default "row 1", "row 2" and so on.</summary>
    public Func<int, string> NameRow { get; init; } = Steps.UserText.Row;
}
