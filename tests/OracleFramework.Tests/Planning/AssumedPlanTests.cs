using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Planning;

namespace OracleFramework.Tests.Planning;

public class AssumedPlanTests
{
    private const double Z95 = 1.959964;
    private const double ZOfPower = 0.841621;

    /// <summary>Cohen's table of the units in each arm for a t test, which the noncentral t distribution gives too.</summary>
    [Theory]
    [InlineData(0.2, 0.8, 0.95, 394)]
    [InlineData(0.5, 0.8, 0.95, 64)]
    [InlineData(-0.8, 0.8, 0.95, 26)]
    [InlineData(0.5, 0.9, 0.95, 86)]
    [InlineData(0.5, 0.8, 0.99, 96)]
    public void An_sd_gives_the_t_tests_size(double effectInSds, double power, double level, int inEachArm)
    {
        var plan = Planner.Plan(new PlanOptions { Sd = 30, Effect = 30 * effectInSds, Power = power, Level = level });

        Assert.Equal([DesignNames.Unadjusted, DesignNames.Balanced, DesignNames.LowSwitching], plan.Results.Select(result => result.Design));
        Assert.Equal([inEachArm, inEachArm], plan.Results[0].UnitsByArm);
        Assert.All(plan.Results, result => Assert.Equal((2 * inEachArm, 0), (result.N, result.AgainstUnadjusted.Share)));
        Assert.Equal((DesignNames.Unadjusted, 2 * inEachArm, 1), (plan.RecommendedDesign, plan.Design.N, plan.Design.BatchSizes.Count));
        Assert.Contains("cannot be known yet", plan.Recommendation);
    }

    [Theory]
    [InlineData(0.1, 0.02)]
    [InlineData(0.5, 0.25)]
    [InlineData(0.01, -0.005)]
    public void A_rate_gives_the_size_of_the_test_of_two_proportions(double rate, double effect)
    {
        var (treated, pooled) = (rate + effect, rate + (effect / 2));
        var reach = (Z95 * Math.Sqrt(2 * pooled * (1 - pooled))) + (ZOfPower * Math.Sqrt((rate * (1 - rate)) + (treated * (1 - treated))));

        Assert.Equal(2 * Math.Ceiling(Math.Pow(reach / effect, 2)), Planner.Plan(new PlanOptions { BaselineRate = rate, Effect = effect }).Results[0].N);
    }

    [Fact]
    public void A_half_width_is_not_corrected_for_the_number_of_arms()
    {
        var plan = Planner.Plan(new PlanOptions { BaselineRate = 0.2, HalfWidth = 0.01, Design = new() { Arms = 5 } });

        Assert.Equal(5 * Math.Ceiling(2 * 0.16 * Math.Pow(Z95 / 0.01, 2)), plan.Results[0].N);
        Assert.Null(plan.Significance);
        Assert.Contains("not widened", plan.Recommendation);
    }

    [Fact]
    public void Several_arms_share_the_error_rate_and_favour_the_control()
    {
        // Four comparisons at 1.25% each. The best shares are 1/3 and four of 1/6, so each has n·V = 9, against 10 at equal shares.
        const double Z = 2.497705;
        var plan = Planner.Plan(new PlanOptions { Sd = 1, Effect = 0.05, ArmNames = ["old", "a", "b", "c", "d"] });
        var perVariance = Math.Pow((Z + ZOfPower) / 0.05, 2);

        Assert.Equal(10 * perVariance, plan.Results[0].N, 15.0);
        Assert.Equal(9 * perVariance, plan.Results[^1].N, 15.0);
        Assert.Equal(0.1, plan.Results[^1].AgainstUnadjusted.Share, 1e-9);
        Assert.Equal(plan.Design.N / 3.0, plan.Results[^1].UnitsByArm[0], 8.0);
        Assert.Equal((DesignNames.LowSwitching, 5), (plan.RecommendedDesign, plan.Design.Arms));
        Assert.Equal(0.0125, plan.Significance.Value, 1e-12);
    }

    [Fact]
    public void Costs_favour_the_cheap_arm_by_their_root()
    {
        // Cost times variance is (1 + 2)² at shares of 2/3 and 1/3, and 4 · 2.5 at 50/50.
        var plan = Planner.Plan(new PlanOptions { Sd = 1, Effect = 0.05, Design = new() { Costs = [1, 4] } });
        var perVariance = Math.Pow((Z95 + ZOfPower) / 0.05, 2);

        Assert.Equal(10 * perVariance, plan.Results[0].Cost.Value, 15.0);
        Assert.Equal(9 * perVariance, plan.Results[^1].Cost.Value, 15.0);
        Assert.Contains("cheaper arms cuts the variance by 10.0% at equal cost", plan.Recommendation);
    }

    [Theory]
    [InlineData(2.0, null, new[] { 1.0, 1 })]
    [InlineData(2.0, null, new[] { 1.0, 9, 4 })]
    [InlineData(null, 0.03, new[] { 5.0, 0.7 })]
    [InlineData(null, 0.9, new[] { 3.0, 3, 3 })]
    public void A_budget_is_spent_and_detects_the_effect_that_needs_as_many_units(double? sd, double? rate, double[] costs)
    {
        const double Budget = 9000;
        var options = new PlanOptions { Sd = sd, BaselineRate = rate, Design = new() { Costs = costs, Arms = costs.Length } };
        foreach (var (place, bought) in Planner.Plan(options with { Design = options.Design with { Budget = Budget } }).Results.Index())
        {
            var effect = (rate > 0.5 ? -1 : 1) * bought.DetectableEffect.Value;
            Assert.InRange(bought.UnitsByArm.Zip(costs, (units, cost) => units * cost).Sum(), Budget - (2 * costs.Sum()), Budget);
            Assert.Equal(bought.N, Planner.Plan(options with { Effect = effect }).Results[place].N, (double)costs.Length);
        }
    }

    [Theory]
    [InlineData(1.0, null, 0.5, new[] { 1.0, 4, 4 })]
    [InlineData(1.0, null, 0.65, new[] { 1.0, 100 })]
    [InlineData(null, 0.05, 0.1, new[] { 9.0, 1 })]
    public void The_recommended_design_has_the_planned_power(double? sd, double? rate, double effect, double[] costs)
    {
        const int Experiments = 600;
        var plan = Planner.Plan(new PlanOptions { Sd = sd, BaselineRate = rate, Effect = effect, Design = new() { Costs = costs, Arms = costs.Length } });
        var (design, random, context) = (plan.Design, new RandomSource(1, "power"), new RunContext { Threads = 1 });
        double Draw(double shift) => rate is { } chance ? (random.NextDouble() < chance + shift ? 1 : 0) : shift + (sd.Value * random.NextNormal());
        ReadOnlyMemory<double> Outcomes(int arm) => Enumerable.Range(0, design.N).Select(_ => Draw(arm > 0 ? effect : 0)).ToArray();
        double Detects(int seed)
        {
            var trial = design.RunArms(Covariates.None(design.N), [.. Enumerable.Range(0, costs.Length).Select(Outcomes)], null, seed, context);
            return EffectEstimator.Estimate(trial, null, design.Estimation, context).PValue < (plan.Significance ?? 0.05) ? 1 : 0;
        }

        Assert.Equal(DesignNames.LowSwitching, plan.RecommendedDesign);
        Given.AssertMean(0.8, Enumerable.Range(1, Experiments).Select(Detects));
    }

    [Fact]
    public void What_cannot_be_planned_is_refused_with_its_cause()
    {
        var goal = new PlanOptions { Sd = 1, Effect = 0.2 };
        static string Refusal(PlanOptions options) => Given.Refusal(() => Planner.Plan(options));

        Assert.Contains("needs a pilot, or else", Refusal(goal with { Sd = null }));
        Assert.Contains("not both", Refusal(goal with { BaselineRate = 0.1 }));
        Assert.Contains("sd must be", Refusal(goal with { Sd = 0 }));
        Assert.Contains("Write 5% as 0.05", Refusal(goal with { Sd = null, BaselineRate = 5 }));
        Assert.Contains("cannot change by 0.2", Refusal(goal with { Sd = null, BaselineRate = 0.9 }));
        Assert.Contains("frame needs a pilot", Refusal(goal with { Design = new() { FrameSize = 5000 } }));
        Assert.Contains("given twice", Refusal(goal with { ArmNames = ["a", "b", "a"] }));
        Assert.Contains("the design is given 4", Refusal(goal with { ArmNames = ["a", "b"], Design = new() { Arms = 4 } }));
        Assert.Contains("from 2 to 20", Refusal(goal with { Design = new() { Arms = 21 } }));
        Assert.Contains("in one batch only", Refusal(new() { Sd = 1, Design = new() { Costs = [1, 2], Budget = 900, Batches = 2 } }));
        Assert.Contains("detect no change", Refusal(new() { BaselineRate = 0.5, Power = 0.9999, Design = new() { Budget = 40 } }));
        Assert.Contains("takes no sd", Given.Refusal(() => Planner.Plan(Given.Trial("skew-normal", 100), null, goal)));
    }
}
