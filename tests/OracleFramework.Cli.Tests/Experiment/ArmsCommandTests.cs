using System.Globalization;
using System.Text.Json.Nodes;

namespace OracleFramework.Cli.Tests.Experiment;

public sealed class ArmsCommandTests : ExperimentTest
{
    // Not in the order in which a file sorts them.
    private static readonly string[] _arms = ["none", "visit", "call"];
    private static readonly string[] _figures = ["estimate", "standardError", "lower", "upper", "pValue", "adjustedPValue", "n"];

    private string FrameFile => field ??= Folder.Write("frame.csv", Units(0, 2000));

    [Theory]
    [InlineData("none,visit,call", "", false)]
    [InlineData("none,visit,call", "--covariates x --oracle trees", false)]
    [InlineData("none,visit,call", "--covariates x --oracle trees --costs 1,5,2", true)]
    [InlineData(@"NA,dose=10\,daily,=A+,=A-", "", false)]
    [InlineData("treated,control", "--covariates x --oracle linear", true)]
    public void Estimate_on_the_export_gives_the_same_numbers(string list, string design, bool hasFrame)
    {
        Tool.Text($"experiment init --seed {Seed} --batch-sizes 300,300 {design}", [Store, "--arms", list, .. hasFrame ? ["--frame", FrameFile] : Array.Empty<string>()]);
        foreach (var start in new[] { 0, 300 })
        {
            Record(hasFrame ? Json("enrol") : Json("assign", Units(start, 300)));
            Text("advance");
        }

        var live = Json("estimate --final")["comparisons"].AsArray();
        var export = Tool.Json("experiment export", Store, "--out", Folder.PathOf("export.csv"));
        var again = Tool.Json("", [.. export["estimateArguments"].AsArray().Select(word => (string)word)])["comparisons"].AsArray();

        Assert.Equal(Arms().Skip(1), live.Select(own => (string)own["arm"]));
        Assert.All(live.Index(), own =>
        {
            var same = again.Single(other => (string)other["arm"] == (string)own.Item["arm"]);
            Assert.All(_figures, name => Assert.Equal((double)own.Item[name], (double)same[name], 1e-10));
            Assert.Equal(own.Index + 1, (double)own.Item["estimate"], 4 * (double)own.Item["standardError"]);
        });
    }

    [Fact]
    public void The_exports_propensities_may_each_have_a_flag()
    {
        Init("--arms none,visit,call --n 90 --batches 1");
        Record(Json("assign", Units(0, 90)));
        var flags = string.Join(' ', _arms.Select(arm => $"--propensity {arm}=propensity_{arm}"));
        var again = Tool.Json($"estimate --treatment arm --outcome outcome --control none {flags}", Folder.Write("export.csv", Text("export")));
        Assert.Equal((double)Json("estimate --final")["comparisons"][1]["estimate"], (double)again["comparisons"][0]["estimate"], 1e-10);
    }

    [Theory]
    [InlineData("", "id,arm,propensity,batch,group", "0 1")]
    [InlineData("--arms old,new", "id,arm,propensity,batch,group", "new old")]
    [InlineData("--arms none,visit,call", "id,arm,propensity_none,propensity_visit,propensity_call,batch,group", "call none visit")]
    public void The_answers_name_the_arms_and_the_balanced_design_has_equal_shares(string flags, string header, string names)
    {
        Init($"--n 60 --batches 1 --design balanced {flags}");
        var lines = Text("assign", Units(0, 60)).TrimEnd().Split('\n');
        var counts = lines.Skip(1).CountBy(line => line.Split(',')[1]).OrderBy(arm => arm.Key).ToArray();
        Assert.Equal((header, names), (lines[0], string.Join(' ', counts.Select(arm => arm.Key))));
        Assert.All(counts, arm => Assert.Equal(60 / counts.Length, arm.Value));
    }

    [Theory]
    [InlineData("--arms ,", "takes a name for each arm")]
    [InlineData("--arms 3", "takes a name for each arm")]
    [InlineData("--arms a,b,c --costs 1,2", "3 arms but 2 cost(s)")]
    public void Bad_arms_leave_no_file(string flags, string message)
    {
        Assert.Contains(message, Tool.Refusal($"experiment init --n 400 {flags}", Store));
        Assert.False(File.Exists(Store));
    }

    [Fact]
    public void Status_an_early_look_and_its_report_show_every_arm()
    {
        Init("--arms none,visit,call --batch-sizes 300,300");
        Record(Json("assign", Units(0, 300)));
        var (report, look) = (Folder.PathOf("report.html"), Json("estimate"));

        Assert.Equal(_arms, Json("status")["arms"].AsArray().Select(arm => (string)arm["arm"]));
        Assert.Matches(@"arm check.*\nnone .*\nvisit .*\ncall ", Text("status"));
        Assert.Equal((true, 2, false), ((bool)look["interim"], look["comparisons"].AsArray().Count, look.ContainsKey("estimate")));
        Assert.Contains("always-valid 95% interval", Tool.Text("experiment estimate", Store, "--report", report));
        Assert.All(["Arms by batch", "Chance of “call”", "(interim)"], text => Assert.Contains(text, File.ReadAllText(report)));
    }

    [Fact]
    public void A_history_is_read_by_the_arms_names()
    {
        // Calls were ten times as noisy, and letters are no arm of this experiment.
        string[] sent = ["Call", "letter", "none", "visit"];
        var rows = Enumerable.Range(0, 800).Select(row => $"{sent[row % 4]},{(row % 4 == 0 ? 10 : 1) * (row / 4 % 5)}");
        var history = Folder.Write("history.csv", string.Join('\n', rows.Prepend("sent,y")));
        const string Flags = "experiment init --n 600 --history-outcome y --history-treatment sent";
        Assert.Contains("no row of the arm 'text'", Tool.Refusal($"{Flags} --arms none,visit,text", Store, "--history", history));
        Assert.Contains("--history-control", Tool.Refusal($"{Flags} --arms none,visit,call --history-control none", Store, "--history", history));
        Assert.Equal(400, (int)Tool.Json($"{Flags} --history-control none --history-treated call", Folder.PathOf("two.db"), "--history", history)["historySize"]);

        Assert.Equal(600, (int)Tool.Json($"{Flags} --arms none,visit,call", Store, "--history", history)["historySize"]);
        var chances = Json("assign", Units(0, 1))["assignments"][0]["probabilities"];
        Assert.True((double)chances["call"] > 2 * (double)chances["visit"]);
    }

    private static string Units(int start, int count) =>
        string.Join('\n', Enumerable.Range(start, count).Select(unit => $"{unit},{unit * 37 % 101}").Prepend("id,x"));

    private List<string> Arms() => [.. Json("status")["experiment"]["arms"].AsArray().Select(arm => (string)arm)];

    /// <summary>Arm a adds a, and is noisier for it. One unit in nine is lost.</summary>
    private void Record(JsonObject answers)
    {
        var arms = Arms();
        string Line(JsonNode answer)
        {
            var (unit, arm) = (int.Parse((string)answer["id"], CultureInfo.InvariantCulture), arms.IndexOf((string)answer["arm"]));
            var outcome = arm + ((1 + (arm * (unit * 37 % 101) / 10.0)) * (new Random(unit * 7919).NextDouble() - 0.5));
            return unit % 9 == 0 ? $"{unit}," : FormattableString.Invariant($"{unit},{outcome}");
        }

        Text("record", string.Join('\n', answers["assignments"].AsArray().Select(Line).Prepend("id,outcome")));
    }
}
