namespace OracleFramework.Experiments;

/// <summary>Every assigned unit in order of arrival, or every candidate of the batches enrolled so far: enough to recompute the estimate.</summary>
public sealed record ExperimentData
{
    internal ExperimentData(IReadOnlyList<Assignment> assignments, IReadOnlyList<string> ids, TrialData trial) =>
        (Assignments, Ids, Trial) = (assignments, ids, trial);

    /// <summary>The answers that were given.</summary>
    public IReadOnlyList<Assignment> Assignments { get; }

    /// <summary>The id of each row of <see cref="Trial"/>.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The rows as the estimator takes them, with the latest outcomes. A history's fitted mean is the last of the covariates.</summary>
    public TrialData Trial { get; }
}
