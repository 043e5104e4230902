using System.Reflection;
using System.Runtime.Loader;

namespace OracleFramework.Hosting;

/// <summary>Gives a plug-in its own dependencies, except those whose types pass between it and the host.</summary>
internal sealed class PluginLoadContext(string path) : AssemblyLoadContext(Path.GetFileName(path))
{
    private const string Framework = "OracleFramework";
    private static readonly string[] SharedFamilies =
    [
        Framework,
        "Microsoft.ML",
        "Microsoft.Extensions.Configuration.Abstractions",
        "Microsoft.Extensions.Primitives",
    ];
    private static readonly AssemblyLoadContext Host = GetLoadContext(typeof(IOraclePlugin).Assembly) ?? Default;

    private readonly AssemblyDependencyResolver _resolver = new(path);

    protected override Assembly? Load(AssemblyName assemblyName) =>
        Shared(assemblyName) ?? (_resolver.ResolveAssemblyToPath(assemblyName) is { } file ? LoadFromAssemblyPath(file) : null);

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } file ? LoadUnmanagedDllFromPath(file) : 0;

    private static Assembly? Shared(AssemblyName wanted)
    {
        if (wanted.Name is not { } name || !SharedFamilies.Any(family => name == family || name.StartsWith(family + ".", StringComparison.Ordinal)))
        {
            return null;
        }

        Assembly own;
        try
        {
            own = Host.LoadFromAssemblyName(new AssemblyName(name));
        }
        catch (FileNotFoundException)
        {
            // A member of the family that the host does not ship, so the plug-in brings it.
            return null;
        }

        return own.GetName().Version < wanted.Version
            ? throw new InputException(
                $"it was built against {name} {wanted.Version}, and this program has {own.GetName().Version}. Upgrade {Framework}, or rebuild the plug-in against this version."
            )
            : own;
    }
}
