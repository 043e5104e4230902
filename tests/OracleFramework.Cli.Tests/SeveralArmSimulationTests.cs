namespace OracleFramework.Cli.Tests;

public sealed class SeveralArmSimulationTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Named_arms_repeat_a_scenarios_treatment()
    {
        const string Study = "simulate --oracle constant --n 600 --replications 4";
        var named = Tool.Json($"{Study} --scenario equal-noise --arms none,a,b,c,d");

        // With unit sds and four comparisons, n · V* = (√4 + 4)².
        Assert.Equal(36.0 / 600, (double)named["bound"], 1e-9);
        Assert.Equal(4, named["effects"].AsArray().Count);
        Assert.Equal(named["results"].ToJsonString(), Tool.Json($"{Study} --scenario equal-noise:arms=5")["results"].ToJsonString());
        Assert.Contains("3 arms of its own", Tool.Refusal($"{Study} --scenario three-arms --arms a,b"));
    }

    [Fact]
    public void A_generated_trial_of_three_arms_gives_back_its_effects()
    {
        var path = _scratch.PathOf("three.csv");
        var effects = Tool.Json("generate --scenario three-arms --n 3000 --out", path)["effects"].AsArray();
        const string Columns = "--treatment arm --control 0 --outcome outcome --propensity 0=propensity_0,1=propensity_1,2=propensity_2";
        var comparisons = Tool.Json($"estimate {Columns}", path)["comparisons"].AsArray();

        Assert.Equal(2, comparisons.Count);
        Assert.All(comparisons.Zip(effects), pair => Assert.Equal((double)pair.Second, (double)pair.First["estimate"], 4 * (double)pair.First["standardError"]));
    }
}
