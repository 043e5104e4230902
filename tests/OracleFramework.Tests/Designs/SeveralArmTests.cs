using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles.Persistence;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Designs;

public class SeveralArmTests
{
    private const int N = 12_000;
    private const long Secret = 5;

    private static readonly double[] Sds = [1, 0.5, 3];
    private static readonly double[] WeightedSds = [Math.Sqrt(2) * Sds[0], Sds[1], Sds[2]];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Three_arms_reach_neymans_shares_and_each_effect_is_found(bool hasCovariates)
    {
        var (design, trial) = Run(hasCovariates);
        for (var arm = 0; arm < Sds.Length; arm++)
        {
            Assert.Equal(WeightedSds[arm] / WeightedSds.Sum(), trial.ArmProbabilities[arm][design.PlacesOf(4)].ToArray().Average(), 0.025);
        }

        var effect = EffectEstimator.Estimate(trial, hasCovariates ? Given.Oracle("linear") : null, design.Estimation);
        double VarianceOfMean(int arm) => Sds[arm] * Sds[arm] / trial.Arms.Span.Count(arm);
        foreach (var (index, comparison) in effect.Comparisons.Index())
        {
            Given.AssertWithinError(index + 1, comparison.Estimate, comparison.StandardError);
            Assert.Equal(1, comparison.StandardError / Math.Sqrt(VarianceOfMean(0) + VarianceOfMean(index + 1)), 0.1);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_restored_policy_gives_the_same_arms_however_the_batch_is_cut(bool hasCovariates)
    {
        var (design, trial) = Run(hasCovariates);
        using var stream = new MemoryStream();
        design.Learn(4, trial, Given.Oracle("linear")).ToState().Write(stream);
        var policy = BatchPolicy.FromState(ModelState.Read(new MemoryStream(stream.ToArray())), Given.Registry);
        var soFar = new int[Sds.Length];
        for (int position = policy.Start, count = 1; count < 20; position += count++)
        {
            var (arms, probabilities) = policy.AssignArms(Secret, position, soFar, trial.Covariates?.Slice(position, count) ?? Covariates.None(count));
            Assert.Equal(trial.Arms.Slice(position, count).ToArray(), arms);
            Assert.All([0, 1, 2], arm => Assert.Equal(trial.ArmProbabilities[arm].Slice(position, count).ToArray(), probabilities[arm]));
            Array.ForEach(arms, arm => soFar[arm]++);
        }

        Assert.Contains("AssignArms", Given.Refusal(() => policy.Assign(Secret, policy.Start, 0, Covariates.None(1))));
    }

    [Theory]
    [InlineData(3, "default")]
    [InlineData(5, "paper")]
    [InlineData(20, "default")]
    public void Before_any_outcome_the_control_gets_the_root_of_the_comparisons(int arms, string preset)
    {
        var policy = new Design(20_000, hasCovariates: true, new DesignOptions { Arms = arms, Preset = preset }).Learn(1);
        var shares = Array.ConvertAll(policy.ArmProbabilities(1, Covariates.None(1)), own => own[0]);
        Assert.Equal(1, shares.Sum(), 1e-12);
        Assert.All(shares[1..], share => Assert.Equal(Math.Sqrt(arms - 1), shares[0] / share, 1e-9));
    }

    [Fact]
    public void A_frame_with_costs_buys_each_arm_by_its_weighted_sd_over_the_root_of_its_cost()
    {
        double[] costs = [1, 4, 2];
        var design = new Design(4000, hasCovariates: true, new DesignOptions { Arms = 3, FrameSize = N, Costs = costs });
        var trial = Run(design);
        var last = design.PlacesOf(design.BatchSizes.Count);
        var counts = Array.ConvertAll([0, 1, 2], arm => trial.Arms[last].Span.Count(arm));
        double[] ideal = [.. WeightedSds.Zip(costs, (sd, cost) => sd / Math.Sqrt(cost))];
        Assert.All([0, 1, 2], arm => Assert.Equal(ideal[arm] / ideal.Sum(), (double)counts[arm] / counts.Sum(), 0.04));
        Assert.InRange(design.CostOf(Array.ConvertAll([0, 1, 2], arm => trial.Arms.Span.Count(arm))) / design.Budget.Value, 0.98, 1);
    }

    [Fact]
    public void The_three_arm_scenario_has_its_known_bound_and_equal_thirds_their_known_cost()
    {
        var scenario = Scenarios.Find("three-arms");
        Assert.Equal(14.794, scenario.Bound(1), 0.001);
        Assert.Equal([1, 0.5], scenario.Effects.Select(effect => Math.Round(effect, 6)));

        var result = Simulate(scenario, 900, 60, DesignNames.Balanced, DesignNames.GeneralizedNeyman, DesignNames.Unadjusted);
        Assert.Equal(1.258, 1 + (result[0].Allocation.Value / result[0].Bound), 0.01);
        Assert.All(result, design => Given.AssertWithinError(design.VarianceRatio * design.Bound, design.Mse, design.MseError));
        Assert.All(result, design => Given.AssertWithinError(0, design.Bias, design.BiasError));
        Assert.All(result, design => Assert.Equal(design.VarianceRatio, design.Variance / design.Bound, 0.05 * design.VarianceRatio));
    }

    [Theory]
    [InlineData("equal-noise:arms=4")]
    [InlineData("heavy-tail:arms=12")]
    public void With_equal_noise_adapting_loses_little_against_the_best_fixed_shares(string name)
    {
        var adaptive = Simulate(Scenarios.Find(name), 4000, 12, DesignNames.LowSwitching)[0];
        Assert.InRange(adaptive.Allocation.Value / adaptive.Bound, 0, 0.01);
    }

    [Fact]
    public void Twenty_skewed_arms_are_unbiased_and_covered()
    {
        var adaptive = Simulate(Scenarios.Find("skew-normal:arms=20"), 4000, 150, DesignNames.LowSwitching)[0];
        Given.AssertWithinError(0, adaptive.Bias, adaptive.BiasError);
        Given.AssertWithinError(0.95, adaptive.Coverage, adaptive.CoverageError);
    }

    [Theory]
    [InlineData("equal-noise:arms=21", "20")]
    [InlineData("three-arms:arms=4", "3 arms of its own")]
    public void A_scenario_refuses_arms_that_it_cannot_have(string name, string cause) => Assert.Contains(cause, Given.Refusal(() => Scenarios.Find(name)));

    [Fact]
    public void A_design_refuses_what_belongs_to_another_number_of_arms()
    {
        var (_, trial) = Run(hasCovariates: false);
        Assert.Contains("have 3", Given.Refusal(() => new Design(N, false).Learn(2, trial)));
        Assert.Contains("3 arms but 2 cost", Given.Refusal(() => new Design(N, false, new DesignOptions { Arms = 3, Costs = [1, 2] })));
        Assert.Contains("number of arms", Given.Refusal(() => new Design(N, false, new DesignOptions { Arms = 21 })));
    }

    private static IReadOnlyList<SimulatedDesign> Simulate(Scenario scenario, int n, int replications, params string[] designs) =>
        new SimulationStudy(scenario, new SimulationOptions { Designs = designs, Oracles = [Given.Oracle("linear")], N = [n], Replications = replications })
            .Run()
            .Results;

    private static (Design, TrialData) Run(bool hasCovariates)
    {
        var design = new Design(N, hasCovariates, new DesignOptions { Arms = Sds.Length });
        return (design, Run(design));
    }

    private static TrialData Run(Design design)
    {
        var random = new RandomSource(4, "test");
        var units = Covariates.FromColumns([.. Enumerable.Range(0, N).Select(_ => random.NextDouble())]);
        ReadOnlyMemory<double> OutcomesUnder(double sd, int arm) => Enumerable.Range(0, N).Select(_ => arm + (sd * random.NextNormal())).ToArray();
        return design.RunArms(units, [.. Sds.Select(OutcomesUnder)], Given.Oracle("linear"), Secret);
    }
}
