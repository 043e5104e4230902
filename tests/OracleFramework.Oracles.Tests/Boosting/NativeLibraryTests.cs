using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using OracleFramework.Oracles.Boosting;

namespace OracleFramework.Oracles.Tests.Boosting;

public class NativeLibraryTests
{
    [Fact]
    public void Without_LightGbms_native_library_the_error_says_what_to_do_and_other_oracles_work()
    {
        var boosting = new NoNativeCode().LoadFromAssemblyName(typeof(BoostingOracles).Assembly.GetName());
        var registry = (OracleRegistry)
            boosting
                .GetType(typeof(BoostingOracles).FullName!)!
                .GetMethod(nameof(BoostingOracles.AddBoosting))!
                .Invoke(null, [OracleRegistry.Baselines])!;
        double[] values = [.. Enumerable.Range(0, 30).Select(row => (double)row)];
        var rows = Covariates.FromColumns(values);

        var message = Assert.Throws<OracleException>(() => registry.Create("lightgbm").Train(rows, values)).Message;

        Assert.Contains("libgomp1", message);
        Assert.Contains("x64 only", message);
        Assert.Equal(29, registry.Create("linear").Train(rows, values).PredictMean(rows)[29], 0.1);
    }

    [Fact]
    public async Task Training_prints_nothing_even_when_no_split_is_possible()
    {
        // Native code writes past Console, so only another process can see it. That process runs the tests that provoke warnings.
        string[] arguments =
        [
            typeof(NativeLibraryTests).Assembly.Location,
            "-automated",
            "-method",
            $"*{nameof(TrainerTrapTests.Without_a_possible_split_the_prediction_is_the_mean)}",
        ];
        using var process = Process.Start(
            new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        var lines = streams[0].Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(3, lines.Count(line => line.Contains("\"test-passed\"")));
        Assert.All(lines, line => Assert.StartsWith("{", line));
        Assert.Empty(streams[1]);
    }

    /// <summary>Fresh copies of the assemblies that call LightGBM, as on a machine where its library does not load.</summary>
    private sealed class NoNativeCode : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            name.Name is "OracleFramework.Oracles.Boosting" or "Microsoft.ML.LightGbm"
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, $"{name.Name}.dll"))
                : null;

        protected override nint LoadUnmanagedDll(string name) => throw new DllNotFoundException($"Unable to load shared library '{name}'.");
    }
}
