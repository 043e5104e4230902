namespace OracleFramework.Oracles.Learning;

/// <summary>
/// A regression method. <see cref="ResidualOracle"/> makes an oracle of any two: it encodes the covariates,
/// scales the outcome, and passes one the outcomes and the other the sizes of the held-out residuals.
/// </summary>
public interface ILearner
{
    /// <summary>How σ̂ is learned when this is the variance's learner and the user has not said.</summary>
    NoiseMethod DefaultNoise => NoiseMethod.Shape;

    /// <summary>Tunes and fits on the task alone. Thread-safe; the thread count does not change the result.</summary>
    LearnerFit Fit(LearningTask task);
}
