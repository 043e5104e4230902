using OracleFramework.Designs;
using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Simulation;

public class SimulationStudyTests
{
    [Theory]
    [InlineData("skew-normal", "balanced", new[] { 2000 }, false, 0.03734)]
    [InlineData("skew-normal", "neyman", new[] { 2000 }, false, 0.02237)]
    [InlineData("skew-normal", "low-switching", new[] { 60, 1940 }, false, 0.02290)]
    [InlineData("skew-normal", "low-switching", new[] { 60, 240, 1700 }, false, 0.02304)]
    [InlineData("skew-normal", "adaptive-neyman", new[] { 60, 1940 }, false, 0.02248)]
    [InlineData("two-strata", "neyman", new[] { 2000 }, false, 0.1415)]
    [InlineData("two-strata", "low-switching", new[] { 2000 }, false, 0.1417)]
    [InlineData("two-strata", "generalized-neyman", new[] { 2000 }, false, 0.1010)]
    [InlineData("two-strata", "low-switching", new[] { 800, 1200 }, false, 0.1319)]
    [InlineData("two-strata", "low-switching", new[] { 500, 700, 800 }, false, 0.1295)]
    [InlineData("two-strata", "low-switching", new[] { 800, 1200 }, true, 0.1173)]
    [InlineData("two-strata", "low-switching", new[] { 500, 700, 800 }, true, 0.1113)]
    public void The_papers_tables_have_their_independently_computed_errors(string scenario, string design, int[] sizes, bool pooled, double expected)
    {
        var options = new DesignOptions
        {
            Preset = "paper",
            BatchSizes = sizes,
            Pool = pooled,
            Floor = pooled ? 0.05 : null,
        };
        var result = Run(scenario, design, Given.Oracle("strata"), null, scenario == "skew-normal" ? 5000 : 200, options);
        Given.AssertWithinError(expected, result.Mse, result.MseError);

        // The expected values are rounded, and some carry a little Monte Carlo error of their own.
        Given.AssertWithinError(expected, result.VarianceRatio * result.Bound, result.VarianceRatioError * result.Bound, 0.001 * expected);
    }

    [Theory]
    [InlineData("skew-normal", "low-switching", 2000, 20_000)]
    [InlineData("smooth-1d", "low-switching", 400, 4000)]
    [InlineData("smooth-2d", "neyman", 400, 4000)]
    [InlineData("smooth-2d", "generalized-neyman", 400, 4000)]
    public void Intervals_cover_and_the_variance_ratio_agrees_with_the_plain_error(string scenario, string design, int n, int replications)
    {
        var result = Run(scenario, design, Given.Oracle("knn:k=10"), n, replications);
        Given.AssertWithinError(0.95, result.Coverage, result.CoverageError);
        Given.AssertWithinError(0, result.Bias, result.BiasError);
        Given.AssertWithinError(result.VarianceRatio * result.Bound, result.Mse, result.MseError);
        Given.AssertWithinError(result.Variance, result.Mse, result.MseError);
    }

    [Fact]
    public void An_oracle_that_is_wrong_on_purpose_causes_no_bias()
    {
        // It depends on the data, as a leak between the groups would need, and gets the mean and the noisy end backwards.
        var wrong = new FunctionOracle(task => (x => 5 - (3 * x * task.Outcomes.Span[0]), x => Math.Exp(-x * task.Outcomes.ToArray().Average())));
        var result = Run("smooth-1d", "low-switching", wrong, 120, 10_000, new DesignOptions { Batches = 3, Shrink = false });
        Assert.True(result.VarianceRatio > 5);
        Given.AssertWithinError(0, result.Bias, result.BiasError);
        Given.AssertWithinError(result.VarianceRatio * result.Bound, result.Mse, result.MseError);
    }

    [Fact]
    public void Pooling_adaptive_batches_is_biased_where_weighting_them_is_not()
    {
        var options = new DesignOptions { Preset = "paper", BatchSizes = [12, 68] };
        SimulatedDesign pooled = Run("skew-normal", "adaptive-neyman", null, null, 200_000, options),
            weighted = Run("skew-normal", "low-switching", null, null, 200_000, options);
        Assert.True(pooled.Bias < -4 * pooled.BiasError);
        Given.AssertWithinError(0, weighted.Bias, weighted.BiasError);
    }

    [Theory]
    [InlineData("skew-normal", 500, 1.04)]
    [InlineData("two-strata", 40, 1.04)]
    [InlineData("smooth-1d", 12, 1.12)]
    public void The_default_design_comes_close_to_the_bound(string scenario, int replications, double most) =>
        Assert.InRange(Run(scenario, "low-switching", Given.Oracle("auto"), 2000, replications).VarianceRatio, 1, most);

    [Theory]
    [InlineData("equal-noise", 0.01)]
    [InlineData("heavy-tail", 0.02)]
    public void With_nothing_to_gain_shrinkage_keeps_the_allocation_cost_small(string scenario, double most)
    {
        double Cost(bool shrink) =>
            Run(scenario, "low-switching", Given.Oracle("knn:k=20"), 2000, 30, new DesignOptions { Shrink = shrink }) is var result
                ? result.Allocation.Value / result.Bound
                : 0;
        Assert.InRange(Cost(shrink: true), 0, most);
        Assert.True(Cost(shrink: false) > most);
    }

    private static SimulatedDesign Run(string scenario, string design, IOracle oracle, int? n, int replications, DesignOptions options = null) =>
        new SimulationStudy(
            Scenarios.Find(scenario),
            new SimulationOptions
            {
                Designs = [design],
                Oracles = [oracle],
                N = n is null ? null : [n.Value],
                Replications = replications,
                Design = options ?? new(),
            }
        ).Run().Results.Single();
}
