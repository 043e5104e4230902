using System.Text;
using System.Text.Json.Nodes;
using OracleFramework.Cli.Configuration;

namespace OracleFramework.Cli.Tests;

public sealed class ConfigurationTests : IDisposable
{
    private const string Simulate = "simulate --scenario skew-normal --replications 2";
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("""{ "seed": 3, "floor": 0.1 }""", "--seed 4", """{ "seed": 4, "floor": 0.1 }""")]
    [InlineData("""{ "pool": true, "thin": true }""", "--pool false", """{ "pool": false, "thin": true }""")]
    [InlineData(
        """{ "design": "balanced, neyman", "n": 4e2, "floor": null }""",
        "",
        """{ "design": ["balanced", "neyman"], "n": [400], "floor": 0.05 }"""
    )]
    [InlineData("""{ "design": ["balanced"] }""", "--design neyman --design unadjusted", """{ "design": ["neyman", "unadjusted"] }""")]
    [InlineData("""{ "batchSizes": [100, 300] }""", "", """{ "n": [400], "batchSizes": [100, 300] }""")]
    [InlineData("""{ "batchSizes": [100, 300] }""", "--n 400 --batches 2", """{ "batchSizes": [100, 300] }""")]
    [InlineData("""{ "batchSizes": [100, 300] }""", "--batches 3", """{ "n": [400], "batches": 3 }""")]
    [InlineData("""{ "batchSizes": [100, 300], "n": 400 }""", "--n 900", """{ "n": [900], "batches": 2 }""")]
    [InlineData("""{ "batchSizes": "100,300", "schedule": "geometric" }""", "--beta 1", """{ "schedule": "algorithm-2", "beta": 1 }""")]
    [InlineData("""{ "n": 2000, "batches": 4 }""", "--batch-sizes 50,70", """{ "n": [120], "batches": 2 }""")]
    public void Flags_win_over_the_file(string config, string flags, string expected)
    {
        var settings = Tool.Json($"{Simulate} {flags} --config", Config(config))["settings"];

        Assert.All(JsonNode.Parse(expected).AsObject(), pair => Assert.Equal(pair.Value.ToJsonString(), settings[pair.Key]?.ToJsonString()));
    }

    [Fact]
    public void A_half_width_flag_displaces_a_configured_effect()
    {
        var settings = Tool.Json(
            "plan --treatment arm --outcome outcome --half-width 0.1",
            Samples.Trial,
            "--config",
            Config("""{ "effect": 0.3 }""")
        )["settings"];

        Assert.Equal((0.1, null), (settings.Number("halfWidth"), settings["effect"]));
    }

    [Fact]
    public void A_preset_flag_says_which_configured_settings_still_apply() =>
        Assert.Contains("floor still apply", Tool.Run($"{Simulate} --preset paper --config", Config("""{ "floor": 0.1 }""")).Error);

    [Fact]
    public void Oracles_are_text_or_objects()
    {
        var config = Config(
            """{ "oracle": ["strata", { "name": "linear", "penalty": 0.5 }, { "mean": "linear", "variance": { "name": "constant" } }] }"""
        );
        var json = Tool.Json("simulate --scenario two-strata --design balanced --n 200 --replications 2 --config", config);

        Assert.Equal(["strata", "linear:penalty=0.5", "linear/constant"], json["results"].AsArray().Select(result => (string)result["oracle"]));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    public void Encodings_comments_and_trailing_commas_are_read(string name, bool marked)
    {
        var (encoding, path) = (Encoding.GetEncoding(name), _scratch.PathOf("config.json"));
        File.WriteAllBytes(
            path,
            [
                .. marked ? encoding.GetPreamble() : [],
                .. encoding.GetBytes("{ \"$schema\": \"é\", // why\r\n \"Batch-Sizes\": [10, 20,], /* and */ }"),
            ]
        );

        Assert.Equal("[10,20]", Tool.Json($"{Simulate} --config", path)["settings"]["batchSizes"].ToJsonString());
    }

    [Theory]
    [InlineData("""{ "flor": 0.1 }""", "unknown key 'flor'. Valid keys for simulate: scenario, design, oracle, n, arms, preset, batches, batchSizes")]
    [InlineData("""{ "plugin": "mine.dll" }""", "Give --plugin on the command line")]
    [InlineData("""{ "sbatch": ["--wrap=true"] }""", "Give --sbatch on the command line")]
    [InlineData("""{ "floor": 0.1, "Floor": 0.2 }""", "set twice")]
    [InlineData("""{ "floor": "low" }""", "'floor' must be a number")]
    [InlineData("""{ "floor": [0.1, 0.2] }""", "takes one")]
    [InlineData("""{ "n": { "a": 1 } }""", "'n' must be a list of plain values")]
    [InlineData("""{ "oracle": { "k": 3 } }""", "needs a 'name'")]
    [InlineData("""{ "oracle": { "name": "linear", "name": "strata" } }""", "'oracle:name' is set twice")]
    [InlineData("""{ "n": [[[[[[[[[1]]]]]]]]] }""", "depth")]
    [InlineData("{\n \"n\": 1\n \"seed\": 2 }", "line 3")]
    [InlineData("""{ "out": "a\u0000b" }""", "NUL")]
    [InlineData("[1]", "one JSON object")]
    [InlineData("", "not valid JSON")]
    public void A_bad_file_is_refused_by_name(string config, string cause)
    {
        var message = Tool.Refusal($"{Simulate} --config", Config(config));

        Assert.Contains("config.json", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void An_oversized_file_or_a_legacy_encoding_is_refused()
    {
        Assert.Contains("1 MB", Tool.Refusal($"{Simulate} --config", Config("{}" + new string(' ', ConfigFile.MostBytes))));

        File.WriteAllText(_scratch.PathOf("latin.json"), "{\n\"outcome\": \"durée\" }", Encoding.Latin1);
        Assert.Contains("line 2. Save it as UTF-8", Tool.Refusal($"{Simulate} --config", _scratch.PathOf("latin.json")));
    }

    [Fact]
    public void Another_commands_key_gives_a_warning_and_has_no_effect()
    {
        var json = Tool.Json($"{Simulate} --config", Config("""{ "outcome": "y" }"""));

        Assert.Contains("ignored 'outcome'", (string)json["warnings"][0]);
        Assert.Null(json["settings"]["outcome"]);
    }

    [Fact]
    public void Given_settings_survive_the_trip_through_arguments()
    {
        var config = Config(
            """{ "data": "-odd.csv", "covariates": ["a,b", "it's", "@c"], "missing": [-999], "treated": "--json", "pool": false, "thin": true }"""
        );
        var given = new CommandLine(["replay", "--config", config]).ReadSettings();
        var expected = given.ToJson();
        expected["data"] = "./-odd.csv";

        Assert.Equal(expected.ToJsonString(), new CommandLine(given.GivenArguments()).ReadSettings().ToJson().ToJsonString());
        Assert.Contains(@"--covariates 'a\,b,it'\''s,@c'", given.RerunCommand());
    }

    [Fact]
    public void The_committed_schema_is_current() =>
        Assert.True(
            Tool.Text("schema") == File.ReadAllText(Repository.PathOf("docs/oraclefx.schema.json")),
            "Run: oraclefx schema > docs/oraclefx.schema.json"
        );

    [Theory]
    [InlineData("simulate", "first-run.json")]
    [InlineData("estimate", "estimate.json")]
    public void The_sample_configurations_hold_only_their_commands_keys(string command, string file)
    {
        var settings = new CommandLine([command, "--config", Repository.PathOf($"samples/{file}")]).ReadSettings();

        Assert.Empty(settings.Notices);
        Assert.True(settings.IsGiven(OracleSettings.Oracles));
    }

    private string Config(string json) => _scratch.Write("config.json", json);
}
