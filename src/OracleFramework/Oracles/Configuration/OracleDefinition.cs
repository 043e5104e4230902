using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles;

/// <summary>An oracle that configuration can name. Give <see cref="CreateLearner"/>, <see cref="CreateOracle"/> or both.</summary>
/// <param name="Name">Letters, digits and hyphens.</param>
/// <param name="Description">What it is, in a sentence.</param>
public sealed record OracleDefinition(string Name, string Description)
{
    /// <summary>Its settings.</summary>
    public IReadOnlyList<OracleOption> Options { get; init; } = [];

    /// <summary>Makes a learner, which can serve for the mean, the variance or both.</summary>
    public Func<OptionValues, ILearner>? CreateLearner { get; init; }

    /// <summary>Makes the whole oracle. Without it, the learner is paired with itself.</summary>
    public Func<OptionValues, IOracle>? CreateOracle { get; init; }

    /// <summary>The rates it claims for a number of covariates.</summary>
    public Func<int, ConvergenceRates>? DeclaredRates { get; init; }

    /// <summary>Whether training holds a process-wide lock, so that a study needs processes, not threads, to fill the cores.</summary>
    public bool TrainsUnderProcessLock { get; init; }
}
