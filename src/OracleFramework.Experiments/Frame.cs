namespace OracleFramework.Experiments;

/// <summary>The candidates from whom an experiment chooses whom to enrol. The effect is the average over all of them.</summary>
/// <param name="Ids">Each candidate's id: exact text, and no two alike.</param>
/// <param name="Covariates">What is known of each.</param>
public sealed record Frame(IReadOnlyList<string> Ids, Covariates Covariates)
{
    /// <summary>Names a row, from 0, in an error. Default "row 1 of the frame" and so on.</summary>
    public Func<int, string> NameRow { get; init; } = row => $"{Steps.UserText.Row(row)} of the frame";
}
