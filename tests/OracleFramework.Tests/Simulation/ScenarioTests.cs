using OracleFramework.Designs;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Simulation;

public class ScenarioTests
{
    [Theory]
    [InlineData("skew-normal", -7.14532, 44.73, 1.669)]
    [InlineData("two-strata", 0, 202, 1.401)]
    [InlineData("smooth-1d", 1.5, 6.00, 1.405)]
    [InlineData("smooth-2d", 1.5, 8.76, 1.534)]
    [InlineData("friedman", 1, 14.13, 1.377)]
    [InlineData("equal-noise", 1, 4, 1)]
    [InlineData("heavy-tail", 1, 4, 1)]
    [InlineData("conversion", 0.05, 0.190, 1.069)]
    public void Each_scenario_has_its_known_effect_bound_and_cost_of_an_even_split(string name, double effect, double unitBound, double evenRatio)
    {
        var scenario = Scenarios.Find(name);
        Assert.Equal(effect, scenario.Effect, 1e-5);
        Assert.Equal(1, 2000 * scenario.Bound(2000) / unitBound, 0.003);
        var even = new SimulationStudy(scenario, new SimulationOptions { Designs = [DesignNames.Unadjusted], Replications = 2 }).Run().Results[0];
        Assert.Equal(evenRatio, 1 + (even.Allocation.Value / even.Bound), 0.002);
    }

    [Theory]
    [InlineData("skew-normal")]
    [InlineData("smooth-2d")]
    [InlineData("heavy-tail")]
    [InlineData("conversion")]
    [InlineData("holder:d=3:s=1.5")]
    public void Outcomes_have_the_stated_mean_and_sd(string name)
    {
        var drawn = Given.Synthetic(name, 200_000);
        double[] noise = [.. drawn.Trial.Outcomes.ToArray().Select((y, row) => (y - drawn.TrueMean.Span[row]) / drawn.TrueSd.Span[row])];
        Given.AssertWithinError(0, noise.Average(), 1 / Math.Sqrt(noise.Length));
        Given.AssertWithinError(1, noise.Average(z => z * z), Math.Sqrt(Given.Variance(noise.Select(z => z * z)) / noise.Length));
    }

    [Fact]
    public void An_unknown_scenario_or_setting_lists_the_valid_ones()
    {
        Assert.Contains("smooth-1d", Given.Refusal(() => Scenarios.Find("smooth")));
        Assert.Contains("d, s", Given.Refusal(() => Scenarios.Find("holder:dimension=3")));
    }
}
