using OracleFramework.Oracles;
using OracleFramework.Oracles.Boosting;

namespace OracleFramework.Hosting;

/// <summary>The oracles that ship with OracleFramework.</summary>
public static class BuiltInOracles
{
    /// <summary>Every built-in oracle, and the loaders of their saved models.</summary>
    public static OracleRegistry Registry { get; } = OracleRegistry.Baselines.AddBoosting();
}
