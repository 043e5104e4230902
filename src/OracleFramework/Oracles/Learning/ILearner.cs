namespace OracleFramework.Oracles.Learning;

/// <summary>
/// A regression method. <see cref="ResidualOracle"/> makes an oracle of any two: it encodes the covariates,
/// scales the outcome, and passes one the outcomes and the other the squared held-out residuals.
/// </summary>
public interface ILearner
{
    /// <summary>Tunes and fits on the task alone. Thread-safe; the thread count does not change the result.</summary>
    LearnerFit Fit(LearningTask task);
}
