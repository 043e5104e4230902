using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace OracleFramework.Hosting;

/// <summary>What an assembly adds to OracleFramework. For <see cref="PluginLoader"/> to find it, the class is public and has a parameterless constructor.</summary>
public interface IOraclePlugin
{
    /// <summary>Scenarios to offer beside the built-in ones.</summary>
    IReadOnlyList<Scenario> Scenarios => [];

    /// <summary>Returns the registry with this plug-in's oracles, and the loaders of their saved models, added.</summary>
    OracleRegistry AddOracles(OracleRegistry registry) => registry;
}
