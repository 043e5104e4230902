using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace OracleFramework.Hosting;

/// <summary>Loads plug-ins from an assembly that the user names. Its code runs with all the rights of this process.</summary>
public static class PluginLoader
{
    /// <summary>Every <see cref="IOraclePlugin"/> of an assembly, as one. Its dependencies are found beside it.</summary>
    /// <exception cref="InputException">The file is missing, is no assembly, holds no plug-in, or cannot be loaded.</exception>
    public static IOraclePlugin Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                $"Plug-in '{path}' {(Directory.Exists(path) ? "is a folder" : "does not exist")}. Give the path of the plug-in's built .dll file."
            );
        }

        var plugins = Guard(path, () => Instantiate(Path.GetFullPath(path)));
        return new LoadedPlugin(path, plugins, Guard(path, () => DistinctScenarios(plugins)));
    }

    private static IOraclePlugin[] Instantiate(string path)
    {
        Type[] types =
        [
            .. new PluginLoadContext(path)
                .LoadFromAssemblyPath(path)
                .GetExportedTypes()
                .Where(type => type is { IsAbstract: false, ContainsGenericParameters: false } && type.IsAssignableTo(typeof(IOraclePlugin)))
                .OrderBy(type => type.FullName, StringComparer.Ordinal),
        ];
        return types.Length == 0
            ? throw new InputException($"it holds no plug-in. Add a public class that implements {typeof(IOraclePlugin).FullName}.")
            : Array.ConvertAll(types, type =>
                type.GetConstructor([])?.Invoke(null) as IOraclePlugin
                ?? throw new InputException($"{type.FullName} needs a public constructor without parameters.")
            );
    }

    private static Scenario[] DistinctScenarios(IOraclePlugin[] plugins)
    {
        Scenario[] scenarios = [.. plugins.SelectMany(plugin => plugin.Scenarios)];
        var names = Scenarios.BuiltIn.Select(scenario => scenario.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return Array.Find(scenarios, scenario => !names.Add(scenario.Name)) is { } repeated
            ? throw new InputException($"the scenario name '{repeated.Name}' is taken. Give it another.")
            : scenarios;
    }

    private static T Guard<T>(string path, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            var cause = error.GetBaseException();
            var reason = cause switch
            {
                BadImageFormatException => "it is not a .NET assembly that this machine can run. Give the .dll file that 'dotnet build' made.",
                FileNotFoundException { FileName: { } missing } =>
                    $"it needs '{missing}', which was not found. Keep its dependencies beside it: set EnableDynamicLoading in its project, or use 'dotnet publish'.",
                _ => cause.Message,
            };
            throw new InputException($"Plug-in '{path}' cannot be used: {reason}", error);
        }
    }

    private sealed class LoadedPlugin(string path, IOraclePlugin[] plugins, Scenario[] scenarios) : IOraclePlugin
    {
        public IReadOnlyList<Scenario> Scenarios => scenarios;

        public OracleRegistry AddOracles(OracleRegistry registry) =>
            Guard(path, () =>
                plugins.Aggregate(registry, (extended, plugin) =>
                    plugin.AddOracles(extended) ?? throw new InputException($"{plugin.GetType().FullName} returned no registry.")
                )
            );
    }
}
