using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace OracleFramework.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Simulate = "simulate --scenario two-strata --oracle strata --n 400 --replications 20";
    private const string Trial = "--treatment arm --outcome y<b> --covariates x --oracle linear";
    private readonly ScratchFolder _folder = new();

    private string Page => _folder.PathOf("report.html");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("estimate " + Trial, "Treatment effect", "Treatment raises y<b> by ")]
    [InlineData("replay --replications 4 " + Trial, "Replay", "Against 50/50")]
    [InlineData("plan --effect 0.3 " + Trial, "Plan", "Use ")]
    [InlineData("fit --outcome y<b> --covariates x --oracle linear", "Fit", "In-sample, linear explains")]
    public void A_command_on_a_file_writes_its_page_and_prints_as_usual(string line, string title, string finding)
    {
        var data = WriteTrial();

        Assert.Equal(Tool.Text(line, data), Tool.Text(line, data, "--report", Page));
        Assert.Equal($"{title}: a&b.csv", Read("h1"));
        Assert.StartsWith("Finding" + finding, Read("section"));
    }

    [Theory]
    [InlineData(Simulate)]
    [InlineData("rates --scenario smooth-1d --oracle strata,linear --sizes 50,100,200 --replications 5")]
    public void The_command_on_the_page_draws_the_same_chart(string line)
    {
        var chart = _folder.PathOf("chart.svg");
        Tool.Text(line, "--seed", "9", "--report", Page, "--chart", chart);

        Assert.Equal("svg", XElement.Load(chart).Name.LocalName);
        Assert.Equal(File.ReadAllText(chart), Tool.Text(Read("code")["oraclefx".Length..], "--chart", "-"));
    }

    [Fact]
    public void A_fit_of_the_mean_alone_still_learns_the_sd_that_its_page_draws() =>
        Assert.Contains("The fitted sd", Tool.Text("fit --outcome y<b> --covariates x --oracle linear --mean-only --report -", WriteTrial()));

    [Fact]
    public void Predictions_and_a_page_cannot_share_standard_output() =>
        Assert.Contains(
            "cannot both",
            Tool.Refusal("fit --outcome y<b> --covariates x --oracle linear --report -", WriteTrial(), "--predict", WriteTrial())
        );

    [Fact]
    public void Merged_shards_give_the_page_of_the_whole_study()
    {
        string first = _folder.PathOf("1.shard"),
            second = _folder.PathOf("2.shard");
        Tool.Text(Simulate, "--shard", "1/2", "--out", first);
        Tool.Text(Simulate, "--shard", "2/2", "--out", second);

        Assert.Equal(Tool.Text(Simulate, "--report", "-"), Tool.Text("merge", second, first, "--report", "-"));
        Assert.Contains("oraclefx merge", Tool.Refusal(Simulate, "--shard", "1/2", "--out", first, "--report", Page));
    }

    [Fact]
    public void An_experiment_is_interim_until_it_is_complete_and_never_shows_its_seed()
    {
        const string Secret = "8675309112358";
        var store = _folder.PathOf("trial.db");
        string Rows(int first) =>
            _folder.Write("rows.csv", "id,y\n" + string.Concat(Enumerable.Range(first, 100).Select(id => $"{id},{id * id % 11}\n")));
        void Enrol(int first)
        {
            Tool.Text("experiment assign", store, Rows(first));
            Tool.Text("experiment record --outcome y", store, Rows(first));
        }

        Tool.Text("experiment init --batch-sizes 100,100 --seed " + Secret, store);
        Enrol(0);
        var json = Tool.Json("experiment estimate --seed " + Secret, store, "--report", Page);
        var shown = Regex.Match(Read("section").Replace('−', '-'), @"^FindingInterim result.*?always-valid 95% interval (\S+) to (\S+)\)");
        Assert.Equal((double)json["lower"], double.Parse(shown.Groups[1].Value, CultureInfo.InvariantCulture), 0.05);
        Assert.Equal((double)json["upper"], double.Parse(shown.Groups[2].Value, CultureInfo.InvariantCulture), 0.05);
        Assert.DoesNotContain(Secret, File.ReadAllText(Page));

        Tool.Text("experiment advance", store);
        Enrol(100);
        Assert.DoesNotMatch($"(?i)interim|{Secret}", Tool.Text("experiment estimate", store, "--report", "-"));
    }

    [Fact]
    public void A_bad_path_is_refused_before_the_study_is_even_set_up() =>
        Assert.Contains("Cannot write --report", Tool.Refusal("simulate --scenario unknown", "--report", _folder.PathOf("absent/report.html")));

    [Fact]
    public void A_failed_run_leaves_the_old_page()
    {
        File.WriteAllText(Page, "old");
        Tool.Refusal("simulate --scenario unknown", "--report", Page);

        Assert.Equal("old", File.ReadAllText(Page));
    }

    private string WriteTrial() =>
        _folder.Write(
            "a&b.csv",
            "arm,x,y<b>\n"
                + string.Concat(Enumerable.Range(0, 600).Select(row => $"{row % 2},{row % 7},{(2 * (row % 2)) + (row % 7) + (row * row % 5)}\n"))
        );

    private string Read(string tag) =>
        XElement
            .Parse(Regex.Match(File.ReadAllText(Page), "<body>.*</body>", RegexOptions.Singleline).Value, LoadOptions.PreserveWhitespace)
            .Descendants(tag)
            .First()
            .Value;
}
