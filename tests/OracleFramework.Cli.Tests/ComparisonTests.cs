using System.Globalization;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace OracleFramework.Cli.Tests;

/// <summary>Several arms and outcomes, ratios, weights, caps and frames on the command line.</summary>
public sealed class ComparisonTests : IDisposable
{
    private const string Shop = "estimate - --treatment offer --control none";

    private static readonly string[] Offers = ["none", "<b>10%", "gift"];

    private static readonly string Csv =
        "offer,revenue,orders,\"net, in euro\",visits,w,p=gift,region\n"
        + string.Concat(
            Enumerable.Range(0, 300).Select(row => Invariant($"{Offers[row % 3]},{(row % 3 * 4) + (row * 37 % 101 / 4.0)},{row % 7},{row % 11},{1 + (row % 4)},{1 + (row % 5)},0.333,r{row % 2}\n"))
        );

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_four_arms_of_charity_match_statsmodels()
    {
        var json = Tool.Json("estimate --treatment match --control control --outcome amount", Repository.RealData("charity.csv"));
        Assert.Equal(
            [("one", 0.123407, 0.108824), ("three", 0.119418, 0.099639), ("two", 0.212868, 0.108998)],
            json["comparisons"].AsArray().Select(own => ((string)own["arm"], Math.Round((double)own["estimate"], 6), Math.Round((double)own["standardError"], 6)))
        );
    }

    [Fact]
    public void A_control_that_all_arms_share_is_listed_once_although_skew_moves_its_interval()
    {
        var text = Tool.Text("estimate --treatment match --control control --outcome amount", Repository.RealData("charity.csv"));
        Assert.Single(text.Split('\n'), line => line.StartsWith("amount   control", StringComparison.Ordinal));
    }

    [Fact]
    public void One_comparison_is_listed_too_and_a_name_with_a_comma_stays_one_name()
    {
        var json = Json("--treated gift", "--outcome", "net, in euro", "--propensity", "p=gift");
        var only = Assert.Single(json["comparisons"].AsArray());

        Assert.Equal(("gift", "net, in euro"), ((string)only["arm"], (string)only["outcome"]));
        Assert.All(["estimate", "standardError", "lower", "upper", "pValue"], field => Assert.Equal((double)json[field], (double)only[field]));
        Assert.Equal((double)json["pValue"], (double)only["adjustedPValue"]);
    }

    [Fact]
    public void Several_comparisons_share_one_table_one_report_and_one_file_of_scores()
    {
        string[] more =
        [
            .. new[] { "--outcome", @"revenue,net\, in euro", "--propensity", "none=0.333,<b>10%=0.333,gift=33.3%" },
            .. new[] { "--report", _scratch.PathOf("r.html"), "--scores", _scratch.PathOf("s.csv") },
        ];
        const string Options = "--per visits --weights w --cap 0.95 --by region";
        var json = Json(Options, more);
        var text = Tool.Piped(Csv, $"{Shop} {Options}", more).Succeeded();
        var html = File.ReadAllText(_scratch.PathOf("r.html"));

        Assert.False(json.ContainsKey("estimate"));
        Assert.Equal(["revenue", "revenue", "net, in euro", "net, in euro"], json["comparisons"].AsArray().Select(own => (string)own["outcome"]));
        Assert.Matches(@"revenue \(capped\) per visits +gift", text);
        Assert.All([text, html], page => Assert.Contains("of the 4 comparisons", page));
        Assert.Contains("Every comparison", html);
        Assert.DoesNotContain("<b>10%", html);
        var scores = File.ReadLines(_scratch.PathOf("s.csv")).Select(line => line.Split(',')).Where(cells => cells is [_, "gift", "revenue", ..]);
        Assert.Equal((double)json["comparisons"][1]["estimate"], scores.Average(cells => double.Parse(cells[3], CultureInfo.InvariantCulture)), 1e-9);
    }

    [Fact]
    public void The_recorded_settings_give_the_same_result_as_a_configuration()
    {
        var json = Json("--outcome revenue,orders --per visits --weights w --cap 0.9 --propensity none=0.4,<b>10%=0.3,gift=0.3");
        var again = Tool.Piped(Csv, "estimate --json --config", _scratch.Write("c.json", json["settings"].ToJsonString())).Succeeded();
        Assert.Equal(json["comparisons"].ToJsonString(), JsonNode.Parse(again)["comparisons"].ToJsonString());
    }

    [Fact]
    public void A_configuration_may_give_the_outcomes_and_the_propensities_as_arrays()
    {
        const string Config = """{ "outcome": ["revenue", "net, in euro"], "propensity": ["none=0.4", "<b>10%=0.3", "gift=0.3"] }""";
        var json = JsonNode.Parse(Tool.Piped(Csv, $"{Shop} --json --config", _scratch.Write("arrays.json", Config)).Succeeded());
        Assert.Equal(["revenue", "net, in euro"], json["comparisons"].AsArray().Select(own => (string)own["outcome"]).Distinct());
        Assert.DoesNotContain("assumed-propensity", json["notices"].ToJsonString());
    }

    [Fact]
    public void Each_plan_of_rand_hie_uses_every_site_that_offered_it()
    {
        const string Line = "estimate --treatment plan --control free --outcome outpatient --block site --cluster family";
        var comparisons = Tool.Json(Line, Repository.RealData("rand_hie.csv"))["comparisons"].AsArray();
        foreach (var plan in new[] { "coins50", "deductible" })
        {
            var (own, alone) = (comparisons.Single(each => (string)each["arm"] == plan), Tool.Json($"{Line} --treated {plan}", Repository.RealData("rand_hie.csv")));
            Assert.All(["n", "estimate", "standardError", "lower"], field => Assert.Equal((double)alone[field], (double)own[field], 1e-9));
        }
    }

    [Theory]
    [InlineData("estimate --outcome revenue,nothing", "no column 'nothing'")]
    [InlineData("estimate --outcome revenue --propensity 0.5", "for each arm")]
    [InlineData("estimate --outcome revenue --propensity none=0.5,gift", "ARM=COLUMN")]
    [InlineData("estimate --outcome revenue --propensity none=0.5,<b>10%=0.3,gift=0.3", "must sum to 1")]
    [InlineData("plan --effect 1 --treated gift --outcome revenue,orders", "Only an estimate takes several outcomes")]
    public void What_does_not_fit_is_refused(string line, string fault) =>
        Assert.Contains(fault, Tool.Refusal($"{line} --treatment offer --control none", _scratch.Write("shop.csv", Csv)));

    [Fact]
    public void A_frame_shows_its_candidates_and_who_was_favoured()
    {
        var random = new RandomSource(1, "frame");
        string Row(int row)
        {
            var (size, chance, arm) = (row % 100, 0.1 + (0.008 * (row % 100)), random.NextInt(2));
            return random.NextDouble() < chance ? Invariant($"{arm},{arm + random.NextNormal()},{size},{chance}\n") : Invariant($",,{size},{chance}\n");
        }

        var path = _scratch.Write("frame.csv", "arm,y,size,enrolment\n" + string.Concat(Enumerable.Range(0, 1000).Select(Row)));
        const string Line = "estimate --treatment arm --outcome y --covariates size --oracle linear --propensity 0.5 --enrolment enrolment";
        var json = Tool.Json(Line, path);
        var text = Tool.Text(Line, path, "--report", _scratch.PathOf("r.html"));

        Assert.Equal(1, json.Number("estimate"), 4 * json.Number("standardError"));
        Assert.Single(json["favoured"].AsArray());
        Assert.All([text, File.ReadAllText(_scratch.PathOf("r.html"))], page =>
        {
            Assert.Contains($"all 1,000 candidates, of whom {json["enrolled"]} were enrolled", page);
            Assert.Contains("wider intervals", page);
        });
    }

    private static JsonObject Json(string options, params string[] more) =>
        JsonNode.Parse(Tool.Piped(Csv, $"{Shop} --json {options}", more).Succeeded()).AsObject();
}
