namespace OracleFramework.Experiments;

/// <summary>An outcome that was replaced.</summary>
/// <param name="Id">The unit's id.</param>
/// <param name="OldValue">The outcome before.</param>
/// <param name="NewValue">The outcome after.</param>
/// <param name="Time">When it was replaced, in UTC.</param>
public sealed record Correction(string Id, double OldValue, double NewValue, DateTimeOffset Time);
