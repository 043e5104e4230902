namespace OracleFramework.Experiments;

/// <summary>Settings of one call that assigns several units.</summary>
public sealed record AssignOptions
{
    /// <summary>Whether units that do not fit open the next batch. Default: <see cref="ExperimentSettings.AutoAdvance"/>.</summary>
    public bool? AutoAdvance { get; init; }

    /// <summary>Names a row, from 0, in an error. Default "row 1", "row 2" and so on.</summary>
    public Func<int, string> NameRow { get; init; } = Steps.UserText.Row;
}
