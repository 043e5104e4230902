using System.Globalization;

namespace OracleFramework.Cli.Tests.Experiment;

public sealed class FrameCommandTests : ExperimentTest
{
    private const int Candidates = 2000;
    private const string Columns = "--id donor --covariates x,town,zip --categorical zip --oracle linear";
    private static readonly string[] _towns = ["Oslo", "oslo ", "St. Mary", ""];
    private static readonly string[] _figures = ["estimate", "standardError", "lower", "upper", "pValue", "n"];

    private string FrameFile => field ??= Folder.Write("frame.csv", Table("donor,x,town,zip", Enumerable.Range(0, Candidates), Line));

    /// <summary>It spells the towns otherwise, and names its arms in words.</summary>
    private string HistoryFile =>
        field ??= Folder.Write(
            "history.csv",
            Table("donor,x,town,zip,sent,gift", Enumerable.Range(Candidates, 300), row => $"{Line(row).ToUpperInvariant()},{"AB"[row % 2]},{Gift(row, row % 2)}")
        );

    [Theory]
    [InlineData("--batch-sizes 150,250", false, false, "export.csv")]
    [InlineData("--costs 1,4 --budget 1000 --batches 2", true, true, "export.parquet")]
    [InlineData("--n 400 --batches 2 --preset paper", true, false, "export.csv")]
    public void Estimate_on_the_export_gives_the_same_number(string design, bool hasHistory, bool someDecline, string file)
    {
        string[] history = hasHistory ? ["--history", HistoryFile, .. "--history-outcome gift --history-treatment sent --history-treated B".Split(' ')] : [];
        Tool.Text($"experiment init --seed {Seed} {Columns} {design}", [Store, "--frame", FrameFile, .. history]);
        EnrolAndRecord(someDecline);
        Assert.Equal((double)Recomputed(file)["estimate"], (double)Json("estimate")["estimate"]);
        Text("advance");
        EnrolAndRecord(someDecline);

        var (live, recomputed) = (Json($"estimate --final {someDecline}"), Recomputed(file));
        var typed = Tool.Json(
            $"estimate --treatment arm --outcome outcome --covariates x,town,zip{(hasHistory ? ",history_mean" : "")} --categorical zip --oracle linear "
                + $"--enrolment enrolment --propensity propensity --group group --batch batch{(design.Contains("paper") ? " --preset paper" : "")}",
            Folder.PathOf(file)
        );
        Assert.Equal((false, Candidates), ((bool)live["interim"], (int)live["candidates"]));
        Assert.All(_figures, name => Assert.Equal(((double)live[name], (double)live[name]), ((double)recomputed[name], (double)typed[name])));
        Assert.Equal(1, (double)live["estimate"], 3 * (double)live["standardError"]);
    }

    [Fact]
    public void A_history_without_a_frame_or_arms_is_in_the_export_too()
    {
        Tool.Text($"experiment init --seed {Seed} {Columns} --n 200 --batches 1 --costs 4,1 --history-outcome gift", Store, "--history", HistoryFile);
        Record(Text("assign", Table("donor,x,town,zip", Enumerable.Range(0, 200), Line)), someDecline: false);
        var (live, recomputed) = (Json("estimate"), Recomputed("export.csv"));
        Assert.All(_figures, name => Assert.Equal((double)live[name], (double)recomputed[name]));
        Assert.Equal("donor,arm,propensity,batch,group,x,town,zip,history_mean,outcome", File.ReadLines(Folder.PathOf("export.csv")).First());
        Assert.Equal(2.0 / 3, (double)live["batches"][0]["propensity"]["mean"], 1e-9);
    }

    [Fact]
    public void Enrol_repeats_itself_and_the_export_holds_every_candidate_so_far()
    {
        InitOnFrame("--batch-sizes 100,300");
        var answers = Text("enrol");
        Assert.Equal(answers, Text("enrol"));
        Assert.Equal((0, 100), ((int)Json("enrol")["new"], Json("enrol")["assignments"].AsArray().Count));

        var export = Text("export");
        var rows = export.TrimEnd().Split('\n').Select(line => line.Split(',')).ToArray();
        Assert.Equal("donor,arm,propensity,batch,group,enrolment,x,town,zip,outcome", string.Join(',', rows[0]));
        Assert.Equal(Candidates / 4, rows.Length - 1);
        Assert.Equal(answers.TrimEnd().Split('\n'), rows.Where(row => row[1] != "").Select(row => string.Join(',', row[..5])));
        Assert.All(rows.Skip(1), row => Assert.Equal(0.2, double.Parse(row[5], CultureInfo.InvariantCulture), 1e-9));

        // The export, with its outcomes filled in or not, is a file that record takes.
        Assert.Equal(Candidates / 4, (int)Json("record", export)["blank"]);
        var passedOver = rows.First(row => row[1] == "")[0];
        Assert.Matches($"'{passedOver}' in line 2 of .* is a candidate who was not enrolled", Refusal("record", $"donor,outcome\n{passedOver},3\n"));
        Assert.Contains("'experiment enrol'", Refusal("assign", "donor\nd1\n"));
    }

    [Fact]
    public void Status_and_the_report_show_the_budget_and_who_is_favoured()
    {
        InitOnFrame("--costs 1,3 --budget 900 --batch-sizes 150,300");
        EnrolAndRecord(someDecline: false);
        Text("advance");
        EnrolAndRecord(someDecline: false);
        var status = Json("status");
        var spent = (int)status["assigned"] + (2 * (int)status["armCheck"]["treated"]);
        Assert.Equal((spent, 900 - spent, "x"), ((double)status["spent"], (double)status["budgetLeft"], (string)status["favoured"][0]["covariate"]));
        Assert.Matches($"(?s)Spent {spent} of the budget of 900.*Enrolment favours.* where x is above", Text("status"));

        var report = Folder.PathOf("report.html");
        Assert.Contains("Enrolment favours", Tool.Text("experiment estimate", Store, "--report", report));
        Assert.All(["Who is enrolled", "Candidates", $"cost {spent} in all"], text => Assert.Contains(text, File.ReadAllText(report)));
    }

    [Fact]
    public void The_balanced_design_is_a_simple_random_sample()
    {
        Tool.Text($"experiment init {Columns} --design balanced --batch-sizes 200,200 --history-outcome gift", Store, "--frame", FrameFile, "--history", HistoryFile);
        EnrolAndRecord(someDecline: false);
        Text("advance");
        Text("enrol");
        Assert.All(Json("status")["batches"].AsArray(), batch =>
            Assert.All(["min", "max"], end => Assert.Equal((0.2, 0.5), (Math.Round((double)batch["enrolment"][end], 6), Math.Round((double)batch["propensity"][end], 6))))
        );
    }

    [Theory]
    [InlineData("--n 20", "donor,x,town,zip\na,1,,1\nb,2,,1\na,3,,2\n", "'a' is repeated: it is in line 2 of .* and in line 4 of")]
    [InlineData("--n 20", "donor,x,town,zip\na,1,,1\n,2,,1\n", "line 3.*Give every row an id")]
    [InlineData("--n 20", "donor,x,town\na,1,b\n", "zip")]
    [InlineData("--budget 9000 --costs 1,4", null, "more than the frame's 2000 candidates")]
    [InlineData("--budget 30 --costs 1,4 --batches 4", null, "too small.*--budget")]
    [InlineData("--budget 500 --costs 1,-4", null, "cost must be positive")]
    [InlineData("--n 300 --budget 500", null, "one or the other")]
    [InlineData("--n 0 --budget 500", null, "at least 1")]
    [InlineData("--costs 1,2", null, "needs --n")]
    [InlineData("--n 200 --auto-advance true", null, "cannot be combined with a frame.*--auto-advance")]
    [InlineData("--n 200 --history-outcome gift", null, "--history-outcome needs --history")]
    public void A_bad_frame_or_budget_leaves_no_file(string flags, string? frame, string message) =>
        AssertRefused(message, flags, "--frame", frame is null ? FrameFile : Folder.Write("bad.csv", frame));

    [Theory]
    [InlineData("", null, "needs --history-outcome")]
    [InlineData("--history-outcome gift", "x,town,gift\n1,a,2\n", "bad.csv.*'zip'")]
    [InlineData("--history-outcome gift", "x,town,zip,gift\nlow,a,1,2\nhigh,a,1,3\n", "bad.csv.*'x'")]
    [InlineData("--history-outcome x", null, "cannot also be a covariate")]
    [InlineData("--history-outcome gift --history-treatment sent", null, "Say which is the treated arm.*--history-treated and --history-control")]
    [InlineData("--history-outcome gift --history-treated B", null, "not its column of arms.*--history-treatment")]
    [InlineData("--history-outcome gift --history-treatment arm", "x,town,zip,arm,gift\n1,a,1,0,2\n", "Leave the treatment out")]
    public void A_bad_history_leaves_no_file(string flags, string? history, string message) =>
        AssertRefused(message, $"--n 200 {flags}", "--frame", FrameFile, "--history", history is null ? HistoryFile : Folder.Write("bad.csv", history));

    [Fact]
    public void A_configuration_for_a_frame_needs_one_and_yields_to_flags()
    {
        var config = Folder.Write("design.json", """{ "frameSize": 1900, "costs": [1, 3], "budget": 800, "n": 400, "batchSizes": [100, 300] }""");
        AssertRefused("planned for a frame of 1900 candidates.*--frame", "", "--config", config);
        AssertRefused("--delimiter needs --frame or --history", "--n 100 --delimiter tab");
        foreach (var (flags, budget) in new[] { ("", 800), ("--n 200", 400), ("--budget 1000", 1000) })
        {
            var result = Tool.Json($"experiment init {Columns} {flags}", Folder.PathOf($"{budget}.db"), "--config", config, "--frame", FrameFile);
            Assert.Equal((budget, Candidates), ((double)result["budget"], (int)result["candidates"]));
            Assert.Contains("other-frame-size", result["notices"].AsArray().Select(notice => (string)notice["code"]));
        }
    }

    private static string Table(string header, IEnumerable<int> rows, Func<int, string> line) => string.Join('\n', rows.Select(line).Prepend(header)) + "\n";

    private static double XOf(int row) => row * 37 % 101 / 100.0;

    private static string Line(int row) =>
        FormattableString.Invariant($"d{row},{(row % 40 == 0 ? "" : XOf(row))},{_towns[row % 7 % _towns.Length]},{101 + (row % 3)}");

    private static string Gift(int row, int arm)
    {
        var noise = new Random(row * 7919).NextDouble() - 0.5;
        return (arm + XOf(row) + (Math.Exp(3 * XOf(row)) * noise)).ToString(CultureInfo.InvariantCulture);
    }

    private void InitOnFrame(string flags) => Tool.Text($"experiment init --seed {Seed} {Columns} {flags}", Store, "--frame", FrameFile);

    private void EnrolAndRecord(bool someDecline) => Record(Text("enrol"), someDecline);

    private void Record(string answers, bool someDecline)
    {
        static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
        var arms = answers.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(',')).ToDictionary(cells => Whole(cells[0][1..]), cells => Whole(cells[1]));
        Text("record", Table("donor,outcome", arms.Keys, row => $"d{row},{(someDecline && row % 9 == 0 ? "" : Gift(row, arms[row]))}"));
    }

    private System.Text.Json.Nodes.JsonObject Recomputed(string file)
    {
        var export = Tool.Json("experiment export", Store, "--out", Folder.PathOf(file));
        return Tool.Json("", [.. export["estimateArguments"].AsArray().Select(word => (string)word)]);
    }

    private void AssertRefused(string pattern, string flags, params string[] more)
    {
        var before = Directory.GetFiles(Folder.Root);
        var run = Tool.Run($"experiment init {Columns} {flags}", [Store, .. more]);
        Assert.Equal(2, run.ExitCode);
        Assert.Matches(pattern, run.Error);
        Assert.Equal(before, Directory.GetFiles(Folder.Root));
    }
}
