namespace OracleFramework.Oracles.Conformance;

/// <summary>The hardest kind of signal that an oracle claims to learn.</summary>
public enum LearnableSignal
{
    /// <summary>A mean and sd that do not depend on the covariates.</summary>
    Constant,

    /// <summary>A mean and a variance that are linear in a covariate.</summary>
    Linear,

    /// <summary>A mean and sd that are smooth curves.</summary>
    Curved,
}

/// <summary>What to expect of the oracle under test.</summary>
public sealed record ConformanceOptions
{
    /// <summary>The signal that it must learn. The default is <see cref="LearnableSignal.Curved"/>.</summary>
    public LearnableSignal Learns { get; init; } = LearnableSignal.Curved;

    /// <summary>The registry with its loaders. If given, saving and loading are checked too.</summary>
    public OracleRegistry? Registry { get; init; }

    /// <summary>The seed of the data and the fits, with cancellation and progress.</summary>
    public RunContext Context { get; init; } = new();
}
