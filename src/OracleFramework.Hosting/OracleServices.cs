using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using OracleFramework.Oracles;

namespace OracleFramework.Hosting;

/// <summary>Registers oracles for dependency injection.</summary>
public static class OracleServices
{
    /// <summary>
    /// Adds an <see cref="OracleRegistry"/> of the built-in oracles, with every <see cref="IOraclePlugin"/> and
    /// <see cref="OracleDefinition"/> that is registered as a singleton, before or after this call.
    /// </summary>
    public static IServiceCollection AddOracleFramework(this IServiceCollection services)
    {
        services.TryAddSingleton(provider =>
            provider
                .GetServices<OracleDefinition>()
                .Aggregate(
                    provider.GetServices<IOraclePlugin>().Aggregate(BuiltInOracles.Registry, (registry, plugin) => plugin.AddOracles(registry)),
                    (registry, definition) => registry.Add(definition)
                )
        );
        return services;
    }

    /// <summary>Adds the registry, and the <see cref="IOracle"/> that a configuration section names. A wrong name or option is refused when the oracle is first resolved.</summary>
    /// <param name="services">The services.</param>
    /// <param name="oracle">A section in any form that <see cref="OracleSpec.FromConfiguration"/> reads.</param>
    public static IServiceCollection AddOracleFramework(this IServiceCollection services, IConfiguration oracle) =>
        services.AddOracleFramework().AddSingleton(provider => provider.GetRequiredService<OracleRegistry>().Create(oracle));
}
