using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace OracleFramework.Cli.Tests;

public sealed class PlanCommandTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--baseline-rate 0.1 --effect 0.1", "unadjusted")]
    [InlineData("--sd 3 --effect 1 --costs 1,9", "low-switching")]
    [InlineData("--sd 3 --effect 1 --arms a,b,c", "unadjusted")]
    [InlineData("--baseline-rate 0.2 --effect 0.1 --arms a,b,c,d --costs 1,2,2,3", "low-switching")]
    [InlineData("--sd 3 --costs 1,9 --budget 2000", "low-switching")]
    public void A_plan_without_a_pilot_starts_an_experiment_with_its_units_in_each_arm(string goal, string recommended)
    {
        var (config, store, report) = (_scratch.PathOf("design.json"), _scratch.PathOf("trial.db"), _scratch.PathOf("plan.html"));
        var plan = Tool.Json($"plan {goal} --batches 1", "--out", config, "--report", report);
        var planned = plan["results"].AsArray().Single(result => (string)result["design"] == recommended);
        var ids = _scratch.Write("units.csv", string.Join('\n', ["id", .. Enumerable.Range(1, (int)planned["n"]).Select(id => $"u{id}")]));

        Assert.Empty(Tool.Json("experiment init", store, "--config", config)["warnings"].AsArray());
        var arms = Tool.Json("experiment assign", store, ids)["assignments"].AsArray().CountBy(answer => answer["arm"].ToString()).OrderBy(arm => arm.Key);
        Assert.Equal(planned["unitsByArm"].AsArray().Select(units => (int)units), arms.Select(arm => arm.Value));
        Assert.Equal((recommended, "unadjusted"), ((string)plan["recommendedDesign"], (string)plan["results"][0]["design"]));
        Assert.Contains("cannot be known yet", File.ReadAllText(report));
    }

    [Fact]
    public void Its_resolved_settings_give_the_same_plan()
    {
        var plan = Tool.Json("plan --sd 2 --half-width 0.1 --arms old,new,newer");
        var again = Tool.Json("plan --config", _scratch.Write("again.json", plan["settings"].ToJsonString()));

        Assert.True(JsonNode.DeepEquals(plan, again));
        Assert.Matches(@"\nnewer +\d+ +\d+ +\d+\n", Tool.Text("plan --sd 2 --half-width 0.1 --arms old,new,newer"));
    }

    [Theory]
    [InlineData("--covariates age")]
    [InlineData("--outcome y")]
    [InlineData("--oracle knn")]
    [InlineData("--frame-size 1000")]
    [InlineData("--pilot-as-history")]
    [InlineData("--cluster school")]
    [InlineData("--sheet 2")]
    public void What_needs_a_pilot_is_refused_by_name(string flag) =>
        Assert.Contains($"{flag.Split(' ')[0]} needs a pilot", Tool.Refusal($"plan --sd 1 --effect 0.2 {flag}"));

    [Theory]
    [InlineData("--sd 1")]
    [InlineData("--baseline-rate 0.1")]
    [InlineData("--arms a,b")]
    public void What_stands_in_for_a_pilot_is_refused_beside_one(string flag) =>
        Assert.EndsWith($"See {flag.Split(' ')[0]}.", Tool.Refusal($"plan --treatment arm --outcome outcome --effect 0.2 {flag}", Samples.Trial));

    [Fact]
    public void Help_does_not_offer_clusters_but_a_call_with_them_gets_the_reason()
    {
        var pilot = _scratch.Write("pilot.csv", Pins.PinnedTrial.Csv(..));

        Assert.DoesNotContain("cluster", Tool.Text("plan --help"));
        Assert.Contains("cannot size one that assigns clusters", Tool.Refusal("plan --treatment byHousehold --outcome y --cluster household --effect 1", pilot));
        Assert.Contains("--sd or --baseline-rate", Tool.Refusal("plan --effect 1"));
    }

    [Theory]
    [InlineData("shared-noise", "")]
    [InlineData("shared-noise:arms=3", "--control 0")]
    public void A_plan_for_a_frame_starts_an_experiment_from_its_pilot(string scenario, string control)
    {
        var (pilot, frame, config) = (_scratch.PathOf("pilot.csv"), _scratch.PathOf("frame.csv"), _scratch.PathOf("design.json"));
        Tool.Text($"generate --scenario {scenario} --n 1500 --out", pilot);
        Tool.Text($"generate --scenario {scenario} --n 4000 --seed 2 --out", frame);
        File.WriteAllLines(frame, File.ReadAllLines(frame).Select((row, place) => $"{(place == 0 ? "id" : $"u{place}")},{row}"));
        var line = $"plan {Samples.Columns} {control} --oracle strata --half-width 0.35 --pilot-as-history";
        var text = Tool.Text(line, pilot, "--frame", frame, "--out", config);
        var started = Tool.Json("experiment init", _scratch.PathOf("trial.db"), "--config", config);

        Assert.Contains("Targeting is worth it", text);
        Assert.Contains("wider intervals", text);
        Assert.Equal(Regex.Match(text, "^Enrol ([0-9,]+) of the 4,000 candidates").Groups[1].Value.Replace(",", ""), started["n"].ToString());
        Assert.Equal((4000, 1500), ((int)started["candidates"], (int)started["historySize"]));
        Assert.DoesNotContain("unused-keys", started["notices"].ToJsonString());
    }
}
