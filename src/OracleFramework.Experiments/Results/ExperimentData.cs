namespace OracleFramework.Experiments;

/// <summary>Every assigned unit in order of arrival: enough to recompute the estimate.</summary>
public sealed record ExperimentData
{
    internal ExperimentData(IReadOnlyList<Assignment> assignments, TrialData trial) => (Assignments, Trial) = (assignments, trial);

    /// <summary>The answers that were given.</summary>
    public IReadOnlyList<Assignment> Assignments { get; }

    /// <summary>The same units as the estimator takes them, with covariates and the latest outcomes.</summary>
    public TrialData Trial { get; }
}
