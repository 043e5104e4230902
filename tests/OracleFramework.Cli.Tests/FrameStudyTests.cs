namespace OracleFramework.Cli.Tests;

/// <summary>Simulations and replays with a frame, costs and history, from the command line.</summary>
public sealed class FrameStudyTests : IDisposable
{
    private const string Study = "--oracle strata --frame-size 1500 --history-size 400 --budget 600 --replications 4";

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("simulate", "shared-noise", "--costs 1,2")]
    [InlineData("replay", "shared-noise", "--costs 1,2")]
    [InlineData("replay", "shared-noise:arms=3", "--costs 1,2,3 --control 0")]
    public void Shards_merge_to_the_whole_study_with_its_gains_apart(string command, string scenario, string arms)
    {
        var (trial, report) = (_scratch.PathOf("trial.csv"), _scratch.PathOf("report.html"));
        Tool.Text($"generate --scenario {scenario} --n 2000 --out", trial);
        var line = $"{command} {Study} {arms} {(command == "replay" ? Samples.Columns : $"--scenario {scenario}")}";
        string[] data = command == "replay" ? [trial] : [];
        string[] shards = [_scratch.PathOf("1.shard"), _scratch.PathOf("2.shard")];
        Assert.All(shards, (shard, place) => Tool.Text($"{line} --shard {place + 1}/2", [.. data, "--out", shard]));
        var whole = Tool.Json(line, [.. data, "--report", report]);

        Assert.Equal(whole.ToJsonString(), Tool.Json("merge", shards).ToJsonString());
        Assert.All(whole["results"].AsArray(), result => Assert.InRange(result.Number("cost"), 0.98 * 600, 600 + 1e-6));
        Assert.Equal("x1", (string)whole["favoured"][0]["covariate"]);
        Assert.Contains("On top of that, choosing whom to enrol", Tool.Text("merge", shards));
        Assert.All(["The three gains, apart", "Who is enrolled", "wider intervals"], part => Assert.Contains(part, File.ReadAllText(report)));
    }

    /// <summary>The differences are those of statsmodels, which the unadjusted design gives when the frame is the whole trial.</summary>
    [Fact]
    public void A_replay_of_charitys_four_arms_gives_each_arms_difference()
    {
        var line = "replay --treatment match --control control --outcome amount --covariates hpa --oracle strata --frame-size 50081 --n 500 --replications 2";
        var json = Tool.Json(line, Repository.RealData("charity.csv"));
        var comparisons = json["results"][3]["comparisons"].AsArray().ToDictionary(each => (string)each["arm"], each => each.Number("estimate"));

        Assert.Equal(0.123407, comparisons["one"], 1e-4);
        Assert.Equal(0.212868, comparisons["two"], 1e-4);
        Assert.Equal(0.119418, comparisons["three"], 1e-4);
    }
}
