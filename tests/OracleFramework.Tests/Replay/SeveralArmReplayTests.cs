using OracleFramework.Designs;
using OracleFramework.Replay;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Replay;

public class SeveralArmReplayTests
{
    [Theory]
    [InlineData("three-arms", null, 1, null)]
    [InlineData("three-arms", 3000, 4, 600)]
    [InlineData("skew-normal:arms=4", null, 2, null)]
    public void Replaying_a_generated_trial_agrees_with_simulating_its_scenario(string name, int? frameSize, double lastCost, int? history)
    {
        const int N = 600;
        var scenario = Scenarios.Find(name);
        var design = new DesignOptions { FrameSize = frameSize, Costs = [.. Enumerable.Repeat(1.0, scenario.Arms - 1), lastCost] };
        var options = new ReplayOptions { Oracles = [Given.Oracle("strata")], N = N, Design = design, HistorySize = history, Replications = 20 };
        var replayed = new ReplayStudy(Given.Trial(name, 20_000, propensity: 0.6), options).Run().Results;
        var simulation = new SimulationOptions { Designs = [.. replayed.Select(each => each.Design)], Oracles = options.Oracles, N = [N] };
        var simulated = new SimulationStudy(scenario, simulation with { Design = design, HistorySize = history, Replications = 40 }).Run().Results;

        foreach (var (replay, truth) in replayed.Zip(simulated))
        {
            var error = double.Hypot((replay.VarianceUpper - replay.VarianceLower) / 4, truth.VarianceRatioError * truth.Bound);
            Given.AssertWithinError(truth.VarianceRatio * truth.Bound, replay.Variance, error);
            Assert.Equal(1, replay.Comparisons.Sum(comparison => comparison.Variance) / replay.Variance, 1e-9);
        }
    }

    [Fact]
    public void Each_comparison_has_its_own_effect_and_variance()
    {
        // Arm a has a mean of a and an sd of a + 1, and equal shares give it 100 units.
        var (arms, random) = (Enumerable.Range(0, 20_000).Select(row => row % 4).ToArray(), new RandomSource(1, "trial"));
        var trial = new TrialData { Arms = arms, ArmNames = ["none", "a", "b", "c"], Outcomes = Array.ConvertAll(arms, arm => arm + ((arm + 1) * random.NextNormal())) };
        var result = new ReplayStudy(trial, new ReplayOptions { N = 400, Replications = 100 }).Run();
        var even = result.Results.Single(design => design.Design == DesignNames.Unadjusted).Comparisons;

        Assert.Equal(["a", "b", "c"], even.Select(comparison => comparison.Arm));
        foreach (var (arm, comparison) in even.Select((comparison, place) => (place + 1, comparison)))
        {
            var variance = (1 + Math.Pow(arm + 1, 2)) / 100;
            Assert.Equal(1, comparison.Variance / variance, 0.1);
            Given.AssertWithinError(arm, comparison.Estimate, Math.Sqrt(variance * 0.03));
        }

        Assert.Contains("Against equal shares", result.Finding);
        Assert.Contains("the design is given 3", Given.Refusal(() => new ReplayStudy(trial, new ReplayOptions { Design = new() { Arms = 3 } })));
    }
}
