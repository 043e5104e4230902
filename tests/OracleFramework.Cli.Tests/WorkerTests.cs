using System.Diagnostics;
using System.Globalization;
using OracleFramework.Cli.Studies;

namespace OracleFramework.Cli.Tests;

public class WorkerTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Fact]
    public void Workers_give_the_same_digits_on_piped_data()
    {
        var (line, csv) = ($"{Samples.Study("replay").Line} - --json", File.ReadAllText(Samples.Trial));

        Assert.Equal(Tool.Piped(csv, line).Succeeded(), Tool.Piped(csv, $"{line} --workers 3").Succeeded());
    }

    [Fact]
    public void Workers_load_the_plug_in_too()
    {
        const string Line = "simulate --scenario dose-threshold --oracle steps --n 200 --replications 6 --json";
        var built = Path.GetRelativePath(Repository.PathOf("tests/OracleFramework.Cli.Tests"), AppContext.BaseDirectory);
        var plugin = Path.Combine(Repository.PathOf("samples/CustomOracle"), built, "CustomOracle.dll");

        Assert.Equal(Tool.Text($"{Line} --plugin", plugin), Tool.Text($"{Line} --workers 2 --plugin", plugin));
    }

    [Fact]
    public void A_workers_error_is_passed_on_as_bad_input()
    {
        using var worker = new WorkerProcess(["simulate", "--scenario", "nowhere"], data: null, CancellationToken.None);

        Assert.StartsWith("Unknown scenario 'nowhere'", Assert.Throws<InputException>(() => worker.Run(1, 2)).Message);
    }

    [Theory]
    [InlineData("TERM", 1)]
    [InlineData("KILL", 137)]
    public void Boosting_starts_a_worker_that_does_not_outlive_its_parent(string signal, int exitCode)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test finds the worker through /proc.");
        using var parent = Processes.Start([
            .. Processes.ThisProgram,
            .. "simulate --scenario smooth-1d --oracle fasttree --replications 100000 --threads 2".Split(' '),
        ]);
        try
        {
            string worker = null;
            Await(() => (worker = Directory.GetDirectories("/proc").FirstOrDefault(folder => IsWorkerOf(folder, parent.Id))) is not null);
            using var kill = Process.Start("sh", ["-c", $"kill -{signal} {parent.Id}"]);

            Assert.True(parent.WaitForExit(Patience));
            Assert.Equal((exitCode, ""), (parent.ExitCode, parent.StandardOutput.ReadToEnd()));
            Await(() => !ReadOrEmpty($"{worker}/cmdline").Contains("--worker", StringComparison.Ordinal));
        }
        finally
        {
            parent.Kill(entireProcessTree: true);
        }
    }

    private static bool IsWorkerOf(string folder, int parent) =>
        ReadOrEmpty($"{folder}/status").Contains(string.Create(CultureInfo.InvariantCulture, $"PPid:\t{parent}\n"), StringComparison.Ordinal)
        && ReadOrEmpty($"{folder}/cmdline").Contains("--worker", StringComparison.Ordinal);

    private static string ReadOrEmpty(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private static void Await(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
        {
            Assert.True(clock.Elapsed < Patience, "Gave up waiting.");
        }
    }
}
