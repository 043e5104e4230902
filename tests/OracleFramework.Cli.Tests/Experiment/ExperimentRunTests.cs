using System.Diagnostics;
using System.Text.Json.Nodes;

namespace OracleFramework.Cli.Tests.Experiment;

public sealed class ExperimentRunTests : ExperimentTest
{
    private const string WithCovariates = "--covariates x,zip,city --categorical zip --oracle";
    private readonly Random _random = new(4);

    [Theory]
    [InlineData("--preset default", false, "export.csv")]
    [InlineData("--preset paper", true, "export.csv")]
    [InlineData($"--preset default {WithCovariates} knn", true, "export.csv")]
    [InlineData($"--preset default {WithCovariates} lightgbm", false, "export.parquet")]
    [InlineData($"--preset paper {WithCovariates} linear", false, "export.tsv.gz")]
    [InlineData($"--preset paper --thin {WithCovariates} strata", true, "export.csv")]
    public void Estimate_on_the_export_gives_the_same_number(string design, bool someMissing, string file)
    {
        Init($"--batch-sizes 150,250 {design}");
        RunBatch(0, 150, someMissing);
        Assert.True((bool)Json("advance")["advanced"]);
        Assert.False((bool)Json("advance")["advanced"]);
        RunBatch(150, 250, someMissing);

        var live = Json(someMissing ? "estimate --final true" : "estimate");
        var export = Tool.Json("experiment export", Store, "--out", Folder.PathOf(file));
        var recomputed = Tool.Json("", [.. export["estimateArguments"].AsArray().Select(word => (string)word)]);

        Assert.False((bool)live["interim"]);
        Assert.Equal(someMissing ? 360 : 400, (int)live["n"]);
        Assert.All(["estimate", "standardError", "lower", "upper", "pValue", "n"], name =>
            Assert.Equal((double)recomputed[name], (double)live[name])
        );
    }

    [Fact]
    public void An_early_look_is_labelled_and_shows_no_single_look_interval()
    {
        Init("--batch-sizes 150,250");
        Assert.Contains("Not estimable", Refusal("estimate"));
        RunBatch(0, 150, someMissing: true);
        var look = Json("estimate");

        Assert.True((bool)look["interim"]);
        Assert.True((double)look["upper"] - (double)look["estimate"] > 3 * (double)look["standardError"]);
        Assert.Equal(15, (int)look["treated"]["missing"] + (int)look["control"]["missing"]);
        Assert.True((double)look["treated"]["upper"] - (double)look["treated"]["mean"] > 3 * (double)look["treated"]["standardError"]);
        Assert.Null(look["lift"]);
        Assert.Matches("^Interim result(?s:.*)\nInterim estimate from 135 of 400 units", Text("estimate"));
        Assert.Contains("needs all 400 units", Refusal("estimate --final true"));
    }

    [Fact]
    public void The_seed_is_in_no_output()
    {
        var config = Folder.Write("design.json", $$"""{ "seed": {{Seed}} }""");
        var outcomes = Folder.Write("units.csv", "id,outcome\n" + string.Concat(Enumerable.Range(0, 20).Select(unit => $"{unit},{unit % 7}\n")));
        string[][] steps =
        [
            ["init", "--batch-sizes", "20,20"],
            ["assign", outcomes],
            ["record", outcomes],
            ["advance"],
            ["status"],
            ["estimate"],
            ["export", "--out", Folder.PathOf("export.csv")],
        ];
        foreach (var (step, json) in new[] { true, false }.SelectMany(json => steps.Select(step => (step, json))))
        {
            var run = Tool.Run($"experiment {step[0]}", [Folder.PathOf($"{json}.db"), .. step[1..], "--config", config, "--json", $"{json}"]);
            Assert.DoesNotContain(Seed[..12], run.Succeeded() + run.Error);
            Assert.True(!json || (JsonNode.Parse(run.Output).AsObject().TryGetPropertyValue("seed", out var seed) && seed is null));
        }

        Assert.DoesNotContain(Seed[..12], File.ReadAllText(Folder.PathOf("export.csv")));
    }

    [Fact]
    public void Without_a_seed_each_experiment_draws_its_own()
    {
        var units = Folder.Write("units.csv", "id\n" + string.Join('\n', Enumerable.Range(0, 100)));
        string Arms(string name, string flags)
        {
            Tool.Text($"experiment init --batch-sizes 100 {flags}", Folder.PathOf(name));
            return Tool.Text("experiment assign", Folder.PathOf(name), units);
        }

        Assert.NotEqual(Arms("a.db", ""), Arms("b.db", ""));
        Assert.Equal(Arms("c.db", "--seed 3"), Arms("d.db", "--seed 3"));
    }

    [Fact]
    public void A_file_too_large_for_the_disk_leaves_the_store_as_it_was()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The file-size limit needs a POSIX shell.");
        Init("--batch-sizes 20000");
        var before = File.ReadAllBytes(Store);

        // More than SQLite's page cache holds, so the write fails before the commit. The runtime's W^X mapping would hit the limit too.
        var files = Arguments("id\n" + string.Concat(Enumerable.Range(0, 20000).Select(unit => $"{new string('u', 200)}{unit}\n")));
        var script =
            $"trap '' XFSZ; ulimit -f 1000; DOTNET_EnableWriteXorExecute=0 {Shell.Join(["dotnet", typeof(App).Assembly.Location, "experiment", "assign", .. files])} 2>&1";
        using var shell = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", script]) { RedirectStandardOutput = true });
        Assert.Contains("No earlier answer is lost", shell.StandardOutput.ReadToEnd());
        shell.WaitForExit();

        Assert.Equal(1, shell.ExitCode);
        Assert.Equal(files.Order(), Directory.GetFiles(Folder.Root).Order());
        Assert.Equal(before, File.ReadAllBytes(Store));
    }

    private void RunBatch(int start, int count, bool someMissing)
    {
        string[] zips = ["007", "7", "10115"],
            cities = ["\"Lyon, FR\"", "=A1", "Zürich", ""];
        double[] x = [.. Enumerable.Range(0, count).Select(_ => _random.NextDouble())];
        var units = x.Select(
            (value, i) => FormattableString.Invariant($"{start + i:0000},{(i % 13 == 0 ? null : value)},{zips[i % 3]},{cities[_random.Next(4)]}\n")
        );
        var arms = Json("assign", "id,x,zip,city\n" + string.Concat(units))["assignments"].AsArray().Select(answer => (int)answer["arm"]);
        var outcomes = arms.Select(
            (arm, i) =>
                FormattableString.Invariant(
                    $"{start + i:0000},{(someMissing && i % 10 == 0 ? null : arm + (i % 3) + ((_random.NextDouble() - 0.5) * (1 + (9 * arm * x[i]))))}\n"
                )
        );
        Text("record", "id,outcome\n" + string.Concat(outcomes));
    }
}
