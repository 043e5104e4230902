namespace OracleFramework.Oracles.Learning;

/// <summary>How a <see cref="ResidualOracle"/> learns σ̂ from the mean's held-out residuals r.</summary>
public enum NoiseMethod
{
    /// <summary>
    /// The shape of σ̂ comes from a power of |r| that suits the noise's tails, by the learner and by simple models beside it.
    /// r² sets the level, and how much of each shape to believe.
    /// </summary>
    Shape,

    /// <summary>σ̂² is the learner's regression on r², as in the paper.</summary>
    Squares,
}
