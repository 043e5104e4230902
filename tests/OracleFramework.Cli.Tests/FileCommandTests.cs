using System.Text.Json.Nodes;
using OracleFramework.Data;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace OracleFramework.Cli.Tests;

public sealed class FileCommandTests : IDisposable
{
    private const string Fit = "fit --outcome outcome --covariates x1,x2 --oracle linear";
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Fit_predicts_new_rows_in_order_and_a_saved_model_agrees()
    {
        var train = _scratch.Write("train.csv", "x,y\n" + string.Concat(Enumerable.Range(0, 200).Select(x => $"{x},{(3 * x) + (x % 2 * 2) - 1}\n")));
        var (rows, fitted, model) = (_scratch.Write("new.csv", "x\n150\n10\n80\n"), _scratch.PathOf("fitted.csv"), _scratch.PathOf("model"));
        Tool.Text("fit --outcome y --covariates x --oracle linear", train, "--predict", rows, "--out", fitted, "--save", model);

        Assert.Equal("mean,sd", File.ReadLines(fitted).First());
        Assert.Equal([450, 30, 240], Samples.Column(fitted, "mean"), (a, b) => Math.Abs(a - b) < 0.5);
        Assert.All(Samples.Column(fitted, "sd"), sd => Assert.InRange(sd, 0.9, 1.1));
        Assert.Equal(File.ReadAllText(fitted), Tool.Text("predict", model, rows));
        Assert.Equal(Samples.Column(fitted, "sd"), Tool.Json("predict", model, rows)["sd"].AsArray().GetValues<double>());
        Assert.Contains("new.csv is not a usable model", Tool.Refusal("predict", rows, rows));
    }

    [Fact]
    public void Fit_without_new_rows_predicts_every_piped_row_even_one_without_an_outcome()
    {
        var csv = File.ReadAllText(Samples.Trial) + "0.5,0.5,1,,0.5,0,1\n";
        var both = Tool.Piped(csv, $"{Fit} - --out -").Succeeded().TrimEnd().Split('\n');

        Assert.Equal(1 + 501, both.Length);
        Assert.Equal(both.Select(line => line.Split(',')[0]), Tool.Piped(csv, $"{Fit} - --out - --mean-only").Succeeded().TrimEnd().Split('\n'));
    }

    [Fact]
    public void An_output_is_refused_before_any_work_if_it_is_an_input_or_cannot_be_written()
    {
        var data = _scratch.Write("data.csv", "not a table");
        var config = _scratch.Write("config.json", "{}");
        string Refusal(params string[] outputs) => Tool.Refusal(Fit, [data, "--config", config, .. outputs]);

        Assert.Contains("TRAIN names the same file", Refusal("--out", Path.Combine(_scratch.Root, ".", "data.csv")));
        Assert.Contains("--config names the same file", Refusal("--save", config));
        Assert.Contains("--out names the same file", Refusal("--out", _scratch.PathOf("a"), "--save", _scratch.PathOf("a")));
        Assert.Contains("folder does not exist", Refusal("--out", _scratch.PathOf("absent/a.csv")));
        Assert.Contains("it is a folder", Refusal("--out", _scratch.Root));
        Assert.Contains("Excel", Refusal("--out", _scratch.PathOf("a.xlsx")));
        Assert.Equal(2, Directory.GetFileSystemEntries(_scratch.Root).Length);
    }

    [Fact]
    public void An_input_is_recognised_behind_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        var data = _scratch.Write("data.csv", "x");
        Directory.CreateSymbolicLink(_scratch.PathOf("link"), _scratch.Root);

        Assert.Contains("same file", Tool.Refusal(Fit, data, "--out", _scratch.PathOf("link/data.csv")));
    }

    [Fact]
    public void Scores_keep_the_files_rows_and_average_to_the_estimate()
    {
        var lines = File.ReadAllLines(Samples.Trial);
        var data = _scratch.Write("data.csv", string.Join('\n', [lines[0], "0.5,0.5,,1,0.5,0,1", "0.5,0.5,1,,0.5,0,1", .. lines[1..]]));
        var json = Tool.Json($"estimate {Samples.Columns} --oracle linear", data, "--scores", _scratch.PathOf("scores.csv"));
        var scores = Samples.Column(_scratch.PathOf("scores.csv"), "score");

        Assert.Equal((502, double.NaN), (scores.Length, scores[0]));
        Assert.Equal(json.Number("estimate"), scores[1..].Average(), 1e-12);
    }

    [Fact]
    public void Reader_options_reach_the_reader()
    {
        const string Csv = "w|y\n1|1,500\n1|2,500\n1|-999\n0|0,250\n0|0,750\n";
        var json = JsonNode.Parse(
            Tool.Piped(Csv, "estimate - --treatment w --outcome y --delimiter | --decimal comma --missing -999 --json").Succeeded()
        );

        Assert.Equal((1.5, 4), (json.Number("estimate"), (int)json["n"]));
    }

    [Theory]
    [InlineData("default")]
    [InlineData("paper")]
    public void Estimate_with_a_designs_preset_gives_that_designs_estimate(string preset)
    {
        var (units, oracle) = (Scenarios.Find("smooth-1d").Generate(600, 0.5, seed: 3), OracleRegistry.Baselines.Create("linear"));
        var design = new Design(600, hasCovariates: true, new DesignOptions { Preset = preset });
        var trial = design.Run(units.Trial.Covariates, units.ControlOutcomes, units.TreatedOutcomes, oracle, seed: 4);
        TableWriter.Write(
            _scratch.PathOf("export.csv"),
            OutputColumn.From(trial.Covariates["x1"]),
            OutputColumn.Integers("arm", trial.Treated.ToArray().Select(Convert.ToInt32).ToArray()),
            OutputColumn.Numbers("y", trial.Outcomes),
            OutputColumn.Numbers("e", trial.Propensities),
            OutputColumn.Integers("g", trial.Groups),
            OutputColumn.Integers("b", trial.Batches)
        );
        var json = Tool.Json(
            $"estimate --treatment arm --outcome y --covariates x1 --propensity e --group g --batch b --oracle linear --preset {preset}",
            _scratch.PathOf("export.csv")
        );

        Assert.Equal(EffectEstimator.Estimate(trial, oracle, design.Estimation).Estimate, json.Number("estimate"), 1e-12);
    }

    [Fact]
    public void Generate_writes_outcomes_that_follow_their_true_means_and_sds()
    {
        const int N = 20_000;
        var path = _scratch.PathOf("trial.csv");
        Tool.Text($"generate --scenario smooth-1d --n {N} --propensity 0.3 --out", path);
        var z = Samples
            .Column(path, "outcome")
            .Zip(Samples.Column(path, "trueMean"), Samples.Column(path, "trueSd"))
            .Select(row => (row.First - row.Second) / row.Third)
            .ToArray();

        Assert.Equal("x1,arm,outcome,propensity,trueMean,trueSd", File.ReadLines(path).First());
        Assert.Equal(0.3, Samples.Column(path, "arm").Average(), 4 * Math.Sqrt(0.21 / N));
        Assert.Equal(1, z.Average(value => value * value), 4 * Math.Sqrt(2.0 / N));
    }

    [Fact]
    public void Plan_writes_the_recommended_design_as_a_configuration()
    {
        var path = _scratch.PathOf("design.json");
        var json = Tool.Json($"plan {Samples.Columns} --oracle linear --effect 0.2", Samples.Trial, "--out", path);
        var recommended = json["results"].AsArray().Single(result => (string)result["design"] == (string)json["recommendedDesign"]);

        Assert.True(JsonNode.DeepEquals(json["configuration"], JsonNode.Parse(File.ReadAllText(path))));
        json["configuration"].HasKeys("n batchSizes preset floor oracle covariates");
        Assert.Null(json["configuration"]["seed"]);
        Assert.Equal(
            recommended["batchSizes"].ToJsonString(),
            Tool.Json("simulate --scenario smooth-2d --replications 2 --config", path)["results"][0]["batchSizes"].ToJsonString()
        );
    }

    [Fact]
    public void Rates_fails_on_a_violated_rate_only_when_asked_and_still_prints()
    {
        const string Line = "rates --scenario smooth-1d --oracle linear --sizes 64,128,256,512 --replications 10 --json";
        var strict = Tool.Run($"{Line} --fail-on-violated");
        var alpha = JsonNode.Parse(strict.Output)["results"][0]["alpha"];

        alpha.HasKeys("estimate lower upper verdict");
        Assert.Equal((1, "violated", 0), (strict.ExitCode, (string)alpha["verdict"], Tool.Run(Line).ExitCode));
    }

    [Fact]
    public void Rates_gives_the_same_savings_in_json_the_terminal_and_the_report()
    {
        const string Line = "rates --outcome outcome --covariates x1,x2,arm --oracle knn --sizes 40,80 --replications 3";
        var (text, html) = (Tool.Text(Line, Samples.Trial), Tool.Text($"{Line} --report -", Samples.Trial).Replace('−', '-'));

        Assert.All(Tool.Json(Line, Samples.Trial)["results"][0]["curve"].AsArray(), point =>
        {
            string Percent(string key) => FormattableString.Invariant($"{100 * point.Number(key):F1}%");
            Assert.Matches($@"\n +{point["size"]} +{Percent("sdSaving")} \({Percent("sdSavingError")}\)", text);
            Assert.Contains($"{Percent("sdSaving")}\u00A0±\u00A0{Percent("sdSavingError")}", html);
        });
    }

    [Fact]
    public void Paper_tables_agree_with_the_independent_figures() =>
        Assert.All(Tool.Json("paper-tables --replications 300")["results"].AsArray().Where(row => row["expectedMse"] is not null), row =>
            Assert.Equal(
                row.Number("expectedMse"),
                row.Number("bound") * row.Number("varianceRatio"),
                (4 * row.Number("bound") * row.Number("varianceRatioError")) + (0.003 * row.Number("expectedMse"))
            )
        );

    [Fact]
    public void Scenarios_lists_each_bound() =>
        Assert.Equal(
            202,
            Tool.Json("scenarios")["scenarios"].AsArray().Single(scenario => (string)scenario["name"] == "two-strata").Number("unitBound"),
            0.01
        );
}
