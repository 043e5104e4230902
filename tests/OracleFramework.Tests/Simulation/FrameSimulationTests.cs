using OracleFramework.Designs;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Simulation;

public class FrameSimulationTests
{
    [Theory]
    [InlineData(1, 8.060, 1.657)]
    [InlineData(4, 18.135, 1.841)]
    public void The_bound_and_a_random_sample_have_their_known_values(double treatedCost, double budgetTimesBound, double randomSample)
    {
        // The known ratio is with the true means, so only the allocation's part counts.
        var options = new SimulationOptions
        {
            Designs = [DesignNames.Balanced],
            Oracles = [Given.Oracle("constant")],
            Design = new DesignOptions { FrameSize = 20_000, Costs = [1, treatedCost], Budget = 2000 },
            Replications = 8,
        };
        var result = new SimulationStudy(Scenarios.Find("shared-noise"), options).Run().Results[0];

        Assert.Equal(budgetTimesBound, 2000 * result.Bound, 0.002);
        Assert.Equal(randomSample, 1 + (result.Allocation.Value / result.Bound), 0.03);
    }

    [Fact]
    public void Without_a_frame_designs_are_ranked_at_equal_cost()
    {
        // With equal noise and costs of 1 and 16, the best shares save 1 − 25/34 of the money, but have more variance at equal n.
        var options = new SimulationOptions
        {
            Designs = [DesignNames.LowSwitching, DesignNames.Balanced, DesignNames.Unadjusted],
            Oracles = [Given.Oracle("constant")],
            N = [1000],
            Design = new DesignOptions { Costs = [1, 16] },
            Replications = 200,
        };
        var result = new SimulationStudy(Scenarios.Find("equal-noise"), options).Run();
        var finding = string.Join(' ', Findings.Of(result));

        Assert.True(result.Results[0].VarianceRatio > result.Results[1].VarianceRatio);
        Given.AssertWithinError(25 / 34.0, result.Results[0].OverBalanced.Value, result.Results[0].OverBalancedError.Value, rounding: 0.01);
        Assert.Contains("low-switching with constant has the lowest variance for its cost", finding);
        Assert.Contains("at equal cost", finding);
    }
}
