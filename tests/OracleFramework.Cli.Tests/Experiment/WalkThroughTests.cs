using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace OracleFramework.Cli.Tests.Experiment;

public sealed class WalkThroughTests : ExperimentTest
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/live-experiments.md"));

    [Fact]
    public async Task The_walk_through_runs_and_recovers_the_true_effect()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The walk-through needs a POSIX shell.");
        var script =
            $"oraclefx() {{ dotnet {Shell.Quote(typeof(App).Assembly.Location)} \"$@\"; }}\n{string.Concat(Blocks("sh", Page[..Page.IndexOf("\n## Commands", StringComparison.Ordinal)]))}";
        using var shell = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-ec", script])
            {
                WorkingDirectory = Folder.Root,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        var printed = string.Concat(await Task.WhenAll(shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync()));
        await shell.WaitForExitAsync();

        Assert.True(shell.ExitCode == 0, printed);
        Assert.All(["Interim estimate", "all 5,000 candidates", "propensity_call"], text => Assert.Contains(text, printed));
        JsonNode live = JsonNode.Parse(File.ReadAllText(Folder.PathOf("live.json"))),
            again = JsonNode.Parse(File.ReadAllText(Folder.PathOf("again.json")));
        Assert.Equal((false, 1000, (double)again["estimate"]), ((bool)live["interim"], (int)live["n"], (double)live["estimate"]));

        // The seed is random, and six standard errors are passed once in 500 million runs.
        Assert.Equal(1, (double)live["estimate"], 6 * (double)live["standardError"]);
    }

    [Fact]
    public void The_pages_code_is_the_samples()
    {
        var sample = string.Concat(Directory.GetFiles(Repository.PathOf("samples/AssignmentService"), "*.cs").Select(File.ReadAllText));
        var lines = Blocks("csharp", Page)
            .SelectMany(block => block.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .ToArray();
        Assert.NotEmpty(lines);
        Assert.All(lines, line => Assert.Contains(Regex.Replace(line, @"[\s,]", ""), Regex.Replace(sample, @"[\s,]", "")));
    }

    private static IEnumerable<string> Blocks(string language, string text) =>
        Regex.Matches(text, $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline).Select(match => match.Groups[1].Value);
}
