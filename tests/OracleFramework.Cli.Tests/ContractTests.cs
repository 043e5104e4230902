using System.Globalization;
using System.Text.Json.Nodes;
using OracleFramework.Cli.Output;

namespace OracleFramework.Cli.Tests;

/// <summary>What scripts rely on from every command.</summary>
public sealed class ContractTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public static TheoryData<string, string, string?> Analyses =>
        new()
        {
            {
                $"estimate {Samples.Columns} --oracle linear --repeats 2",
                "estimate standardError lower upper pValue n lift treated control adjustmentSaving",
                null
            },
            { "estimate --treatment arm --outcome outcome", "estimate standardError lower upper pValue n", null },
            { "fit --outcome outcome --covariates x1,x2 --oracle linear", "oracle model n", null },
            { $"plan {Samples.Columns} --oracle linear --effect 0.3", "results recommendation configuration", "design n batchSizes" },
            { $"replay {Samples.Columns} --oracle linear --replications 4", "results", "design oracle n variance" },
            {
                "rates --outcome outcome --covariates x1,x2,arm --true-mean trueMean --true-sd trueSd --oracle linear --replications 4",
                "results",
                "oracle alpha beta curve"
            },
            { "rates --scenario two-strata --arm control --oracle strata --sizes 32,64,128 --replications 4", "results", "oracle alpha beta curve" },
            {
                "simulate --scenario two-strata --oracle strata --preset paper --replications 4",
                "bound results",
                "design oracle mse mseError bias biasError coverage varianceRatio varianceRatioError"
            },
            { "simulate --scenario skew-normal --n 100,2000 --replications 50", "bound results", "n allocation model theoryOrder" },
            { "paper-tables --replications 3", "results note", "scenario design paperMse expectedMse mse mseError bias biasError" },
            { "oracles", "oracles default", null },
        };

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Analyses))]
    public void Json_has_the_promised_names_and_its_settings_rerun_it_in_any_culture_on_any_threads(string line, string names, string? resultNames)
    {
        string[] data = line.Contains("--outcome", StringComparison.Ordinal) ? [Samples.Trial] : [];
        var first = Tool.Text($"{line} --json --threads 1", data);
        var json = JsonNode.Parse(first);
        json.HasKeys($"{names} seed settings warnings");
        Assert.All(resultNames is null ? [] : json["results"].AsArray(), result => result.HasKeys(resultNames));

        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = commas;
        var again = Tool.Text($"{line.Split(' ')[0]} --json --threads 8 --config", _scratch.Write("settings.json", json["settings"].ToJsonString()));

        Assert.Equal(Samples.Timeless(first), Samples.Timeless(again));
        Assert.DoesNotMatch(@"NaN|Infinity|\u2212", Tool.Text(line, data));
    }

    [Theory]
    [InlineData("simulat", "Valid commands")]
    [InlineData("simulate", "needs --scenario")]
    [InlineData("simulate --scenario nowhere", "smooth-1d")]
    [InlineData("simulate --scenario two-strata --oracle nothing", "linear")]
    [InlineData("simulate --scenario two-strata --oracle linear:wrong=1", "penalty")]
    [InlineData("simulate --scenario skew-normal --design best", "generalized-neyman")]
    [InlineData("simulate --scenario skew-normal --n ten", "--n must be a whole number, not 'ten'")]
    [InlineData("simulate --scenario skew-normal --n 1e12", "--n must be at most")]
    [InlineData("simulate --scenario skew-normal --n 5 --batches 3", "least n")]
    [InlineData("simulate --scenario skew-normal --floor NaN", "--floor must be a number")]
    [InlineData("simulate --scenario skew-normal --floor 0,1", "--floor must be a number")]
    [InlineData("simulate --scenario skew-normal --floor", "--floor")]
    [InlineData("simulate --scenario skew-normal --seed 1 --seed 2", "--seed is given 2 times")]
    [InlineData("simulate --scenario skew-normal --threads 0", "threads must be at least 1")]
    [InlineData("simulate --scenario skew-normal --n 100 200", "Unexpected argument '200'")]
    [InlineData("simulate --scenario skew-normal --plugin absent.dll", "absent.dll")]
    [InlineData("estimate --outcom y", "no option '--outcom'")]
    [InlineData("estimate absent.csv --treatment w --outcome y", "absent.csv: there is no such file")]
    [InlineData("estimate absent.csv --treatment w --outcome y --covariates x --oracle linear,strata", "takes one oracle")]
    [InlineData("rates", "either --scenario or a DATA file")]
    [InlineData("rates --scenario smooth-1d --outcome y", "--outcome applies only to a DATA file")]
    [InlineData("generate --scenario smooth-1d --out - --json", "--json needs standard output")]
    public void Bad_usage_exits_with_2_and_names_the_cause(string line, string cause) => Assert.Contains(cause, Tool.Refusal(line));

    [Fact]
    public void Another_seed_gives_other_draws()
    {
        const string Line = "simulate --scenario skew-normal --replications 20";
        var seeded = Tool.Json($"{Line} --seed -9000000000");

        Assert.Equal(-9_000_000_000, (long)seeded["seed"]);
        Assert.NotEqual(Tool.Json(Line)["results"][0].Number("mse"), seeded["results"][0].Number("mse"));
    }

    [Fact]
    public void Warnings_go_to_standard_error_and_into_the_json()
    {
        var run = Tool.Run("estimate --treatment arm --outcome outcome --json", Samples.Trial);

        var warnings = JsonNode.Parse(run.Output)["warnings"].AsArray();
        Assert.Equal(2, warnings.Count);
        Assert.Equal(warnings.Select(warning => $"warning: {warning}"), run.Error.TrimEnd().Split(Environment.NewLine));
    }

    [Fact]
    public void Escape_codes_in_a_file_never_reach_the_terminal()
    {
        var csv = "w,y,g\n" + string.Concat(Enumerable.Range(0, 40).Select(row => $"{row % 2},{row % 7},\u001b[2j\u202e{row / 20}\n"));
        Tool[] runs =
        [
            .. new[] { "--by g", "--by g --json", "--propensity g" }.Select(more => Tool.Piped(csv, $"estimate - --treatment w --outcome y {more}")),
        ];

        Assert.All(runs, run => Assert.Contains(@"\u001b[2j", run.Output + run.Error, StringComparison.OrdinalIgnoreCase));
        Assert.All(runs, run => Assert.DoesNotMatch("[\u001b\u202e]", run.Output + run.Error));
    }

    [Fact]
    public void A_number_that_is_not_finite_is_null() =>
        Assert.Equal(
            """{"a":null,"b":[null,1.5]}""",
            JsonText.ToObject(new { A = (double?)double.NaN, B = new[] { double.PositiveInfinity, 1.5 } }).ToJsonString()
        );

    [Fact]
    public void An_interrupted_run_exits_with_1_and_writes_nothing()
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        string[] arguments = ["simulate", "--scenario", "skew-normal", "--shard", "1/2", "--out", _scratch.PathOf("1.shard")];

        Assert.Equal(1, App.Run(arguments, new Terminal(Stream.Null, output, error), new CancellationToken(canceled: true)));
        Assert.Equal((0, App.Interrupted), (output.Length, error.ToString().TrimEnd()));
        Assert.Empty(Directory.GetFiles(_scratch.Root));
    }
}
