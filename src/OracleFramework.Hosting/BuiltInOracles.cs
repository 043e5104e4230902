using OracleFramework.Oracles;
using OracleFramework.Oracles.Boosting;
using OracleFramework.Oracles.Ensemble;
using OracleFramework.Oracles.Smoothers;

namespace OracleFramework.Hosting;

/// <summary>The oracles that ship with OracleFramework.</summary>
public static class BuiltInOracles
{
    /// <summary>Every built-in oracle, and the loaders of their saved models.</summary>
    public static OracleRegistry Registry { get; } = OracleRegistry.Baselines.AddSmoothers().AddBoosting().AddAuto();
}
