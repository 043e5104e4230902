using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Loader;
using OracleFramework.Hosting;
using OracleFramework.Oracles.Conformance;
using OracleFramework.Simulation;

namespace OracleFramework.Oracles.Tests.Hosting;

public sealed class PluginLoaderTests : IDisposable
{
    // The sample is built in the same configuration as these tests, with its own copies of OracleFramework's assemblies.
    private static readonly string Sample = Path.Combine(
        Repository.PathOf("samples/CustomOracle"),
        Path.GetRelativePath(Repository.PathOf("tests/OracleFramework.Oracles.Tests"), AppContext.BaseDirectory),
        "CustomOracle.dll"
    );

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_sample_plug_in_gives_a_savable_oracle_and_a_scenario()
    {
        var plugin = PluginLoader.Load(Path.GetRelativePath(Environment.CurrentDirectory, Sample));
        var registry = plugin.AddOracles(BuiltInOracles.Registry);
        var scenario = Scenarios.Find("dose-threshold", plugin.Scenarios);

        Assert.All(OracleConformance.Run(registry.Create("steps"), new ConformanceOptions { Registry = registry }), check =>
            Assert.True(check.Passed, check.Detail)
        );
        Assert.Equal(1, scenario.Effect, 0.01);
        Assert.NotSame(AssemblyLoadContext.Default, AssemblyLoadContext.GetLoadContext(scenario.GetType().Assembly));
    }

    [Fact]
    public void A_name_that_is_taken_is_refused_with_the_plug_ins_path()
    {
        var plugin = PluginLoader.Load(Sample);
        var once = plugin.AddOracles(BuiltInOracles.Registry);

        Assert.Contains(
            $"'{Sample}' cannot be used: Oracle 'steps' cannot be registered",
            Assert.Throws<InputException>(() => plugin.AddOracles(once)).Message
        );
    }

    [Fact]
    public void A_dependency_is_found_beside_the_plug_in_and_named_when_it_is_not()
    {
        var path = WritePlugin(WriteDependency("Helper", new Version(1, 0)));
        File.Move(_folder.PathOf("Helper.dll"), _folder.PathOf("Helper.away"));
        AssertRefused(path, "it needs 'Helper");

        File.Move(_folder.PathOf("Helper.away"), _folder.PathOf("Helper.dll"));
        Assert.Same(OracleRegistry.Baselines, PluginLoader.Load(path).AddOracles(OracleRegistry.Baselines));
    }

    [Fact]
    public void A_plug_in_for_a_later_release_is_refused() =>
        AssertRefused(
            WritePlugin(WriteDependency("OracleFramework.Oracles.Boosting", new Version(99, 0))),
            "built against OracleFramework.Oracles.Boosting 99.0"
        );

    [Fact]
    public void What_is_not_a_plug_in_is_refused_with_the_reason()
    {
        AssertRefused(_folder.PathOf("absent.dll"), "does not exist");
        AssertRefused(_folder.Root, "is a folder");
        AssertRefused(_folder.Write("text.dll", "not code"), "not a .NET assembly");
        AssertRefused(typeof(Assert).Assembly.Location, "holds no plug-in");
        AssertRefused(WritePlugin(typeof(object), MethodAttributes.Private), "Plugin needs a public constructor");
    }

    private static void AssertRefused(string path, string reason)
    {
        var message = Assert.Throws<InputException>(() => PluginLoader.Load(path)).Message;
        Assert.Contains($"Plug-in '{path}'", message);
        Assert.Contains(reason, message);
    }

    private Type WriteDependency(string name, Version version)
    {
        var path = Write(new AssemblyName(name) { Version = version }, module => module.DefineType("Base", TypeAttributes.Public).CreateType());
        return new AssemblyLoadContext(name).LoadFromStream(new MemoryStream(File.ReadAllBytes(path))).GetType("Base")!;
    }

    private string WritePlugin(Type parent, MethodAttributes constructor = MethodAttributes.Public) => Write(new AssemblyName("Emitted"), module =>
        {
            var type = module.DefineType("Plugin", TypeAttributes.Public, parent, [typeof(IOraclePlugin)]);
            type.DefineDefaultConstructor(constructor);
            type.CreateType();
        });

    private string Write(AssemblyName name, Action<ModuleBuilder> define)
    {
        var assembly = new PersistedAssemblyBuilder(name, typeof(object).Assembly);
        define(assembly.DefineDynamicModule(name.Name!));
        assembly.Save(_folder.PathOf($"{name.Name}.dll"));
        return _folder.PathOf($"{name.Name}.dll");
    }
}
