using OracleFramework.Designs;
using OracleFramework.Planning;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Planning;

public class SeveralArmPlanTests
{
    private const double ZOfPower = 0.841621;

    // Two comparisons share 5%.
    private const double Z = 2.241403;

    [Fact]
    public void The_noisiest_comparison_sets_the_size_and_their_sum_the_saving()
    {
        // With sds of 1, 1 and 3, equal thirds give n·V = 6 and 30. The least sum is (√2 + 1 + 3)².
        var plan = Planner.Plan(Pilot(30_000, (arm, random) => (arm == 2 ? 3 : 1) * random.NextNormal()), null, new() { Effect = 0.1 });
        var (even, adaptive, total) = (plan.Results[0], plan.Results[^1], Math.Sqrt(2) + 4);
        var perVariance = Math.Pow((Z + ZOfPower) / 0.1, 2);

        Given.AssertWithinError(30 * perVariance, even.N, (even.NUpper - even.NLower) / 4);
        Given.AssertWithinError(((total / Math.Sqrt(2)) + (3 * total)) * perVariance, adaptive.N, (adaptive.NUpper - adaptive.NLower) / 4);
        Assert.Equal(1 - (total * total / 36), adaptive.AgainstBalanced.Share, 0.02);
        Assert.Equal(3 / total, (double)adaptive.UnitsByArm[2] / adaptive.N, 0.02);
        Assert.Equal((DesignNames.LowSwitching, 3), (plan.RecommendedDesign, plan.Design.Arms));
        Assert.Contains("significance level of 2.50%", plan.Recommendation);
    }

    [Fact]
    public void Every_treated_arm_is_moved_to_the_planned_rate()
    {
        double[] rates = [0.1, 0.5, 0.02];
        var even = Planner.Plan(Pilot(9000, (arm, random) => random.NextDouble() < rates[arm] ? 1 : 0), null, new() { Effect = 0.05 }).Results[0];

        Given.AssertWithinError(3 * (0.09 + (0.15 * 0.85)) * Math.Pow((Z + ZOfPower) / 0.05, 2), even.N, (even.NUpper - even.NLower) / 4);
        Assert.InRange(even.NUpper / even.NLower, 1.05, 1.3);
    }

    [Theory]
    [InlineData("three-arms", null, 1)]
    [InlineData("shared-noise:arms=3", 8000, 4)]
    public void The_planned_saving_is_the_one_that_a_simulation_gives(string name, int? frameSize, double lastCost)
    {
        var (oracle, design) = (Given.Oracle("strata"), new DesignOptions { FrameSize = frameSize, Costs = [1, 1, lastCost] });
        var planned = Planner.Plan(Given.Trial(name, 6000, propensity: 2.0 / 3), oracle, new() { HalfWidth = 0.2, Design = design }).Results[^1];
        var options = new SimulationOptions { Designs = [DesignNames.LowSwitching, DesignNames.Balanced], Oracles = [oracle], N = [planned.N] };
        var truth = new SimulationStudy(Scenarios.Find(name), options with { Design = design, Replications = 30 }).Run().Results[0];

        var error = double.Hypot((planned.AgainstBalanced.Upper - planned.AgainstBalanced.Lower) / 4, truth.OverBalancedError.Value);
        Given.AssertWithinError(1 - truth.OverBalanced.Value, planned.AgainstBalanced.Share, error);
        Assert.Equal(1, planned.UnitsByArm.Sum() / truth.Enrolled.Value, 0.04);
    }

    [Fact]
    public void A_small_arm_is_refused_by_its_name()
    {
        var pilot = Pilot(60, (_, random) => random.NextNormal());
        var refusal = Given.Refusal(() => Planner.Plan(pilot.Take([.. Enumerable.Range(0, 60).Where(row => row < 15 || row % 3 != 2)]), null, new() { Effect = 1 }));

        Assert.Contains("The pilot has 5 'b' units", refusal);
    }

    private static TrialData Pilot(int rows, Func<int, RandomSource, double> outcomeOf)
    {
        var (arms, random) = (Enumerable.Range(0, rows).Select(row => row % 3).ToArray(), new RandomSource(1, "pilot"));
        return new TrialData { Arms = arms, ArmNames = ["none", "a", "b"], Outcomes = Array.ConvertAll(arms, arm => outcomeOf(arm, random)) };
    }
}
