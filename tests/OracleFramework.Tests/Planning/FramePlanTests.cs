using OracleFramework.Designs;
using OracleFramework.Oracles;
using OracleFramework.Planning;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Planning;

public class FramePlanTests
{
    private const double Z95 = 1.959964;
    private const double ZOfPower = 0.841621;

    private static readonly IOracle Strata = Given.Oracle("strata");
    private static readonly PlanOptions Goal = new() { HalfWidth = 0.2, Design = new DesignOptions { FrameSize = 5000 } };

    [Theory]
    [InlineData("shared-noise", 0.2, 1, false)]
    [InlineData("shared-noise", 0.2, 4, true)]
    [InlineData("two-strata", 0.9, 1, false)]
    public void The_planned_designs_have_the_variance_that_a_simulation_gives(string name, double halfWidth, double treatedCost, bool asHistory)
    {
        const int PilotRows = 4000;
        var design = Goal.Design with { Costs = [1, treatedCost] };
        var plan = Planner.Plan(Given.Trial(name, PilotRows), Strata, new() { HalfWidth = halfWidth, Design = design, PilotAsHistory = asHistory });
        Assert.Equal(DesignNames.LowSwitching, plan.RecommendedDesign);

        foreach (var planned in plan.Results.Skip(1))
        {
            var history = asHistory && planned.Design != DesignNames.Balanced ? PilotRows : default(int?);
            var options = new SimulationOptions { Designs = [planned.Design], Oracles = [Strata], N = [planned.N], Design = design };
            var truth = new SimulationStudy(Scenarios.Find(name), options with { HistorySize = history, Replications = 30 }).Run().Results[0];
            var error = double.Hypot(Math.Log(planned.NUpper / planned.NLower) / 4, truth.VarianceRatioError / truth.VarianceRatio);
            Given.AssertWithinError(Math.Log(planned.N * truth.VarianceRatio * truth.Bound), Math.Log(planned.UnitVariance), error);
            Assert.Equal(1, planned.Enrolled.Value / truth.Enrolled.Value, 0.04);
            Assert.Equal(planned.N * (1 + treatedCost) / 2, planned.Cost);
        }
    }

    [Fact]
    public void A_random_sample_needs_the_closed_form_n_with_the_effects_variance_spread_over_the_frame()
    {
        // In two-strata the effect has a variance of 81, and the noise at 50/50 one of 202.
        var plan = Planner.Plan(Given.Trial("two-strata", 20_000), Strata, new() { HalfWidth = 1, Design = new() { FrameSize = 2000 } });
        var sample = plan.Results.Single(result => result.Design == DesignNames.Balanced);

        Given.AssertWithinError(202 / (Math.Pow(1 / Z95, 2) - (81 / 2000.0)), sample.N, (sample.NUpper - sample.NLower) / 4);
    }

    [Theory]
    [InlineData("equal-noise")]
    [InlineData("heavy-tail")]
    public void Without_a_pattern_targeting_is_not_worth_it(string scenario)
    {
        var plan = Planner.Plan(Given.Trial(scenario, 1000), Given.Oracle("linear"), Goal);

        Assert.StartsWith("Enrol a random sample of", plan.Recommendation);
        Assert.Contains("Targeting is not worth it", plan.Recommendation);
        Assert.Equal((1, 5000), (plan.Design.BatchSizes.Count, plan.Design.Options.FrameSize));
    }

    [Fact]
    public void A_budget_detects_the_effect_that_would_cost_as_much()
    {
        var (pilot, design) = (Given.Trial("shared-noise", 2000), Goal.Design with { Costs = [2, 5] });
        var forEffect = Planner.Plan(pilot, Strata, new() { Effect = 0.3, Design = design with { Budget = 100 } });
        var cost = forEffect.Results[^1].Cost.Value;
        var forBudget = Planner.Plan(pilot, Strata, new() { Design = design with { Budget = cost } });

        Assert.Equal(0.3, forBudget.Results[^1].DetectableEffect.Value, 0.006);
        Assert.Equal(cost, forBudget.Design.Budget);
        Assert.Contains("Targeting is worth it", forEffect.Recommendation);
        Assert.Contains("over-budget", forEffect.Notices.Select(notice => notice.Code));
    }

    [Fact]
    public void A_budget_detects_a_rise_in_a_rare_rate_at_the_variance_that_the_rise_brings()
    {
        var pilot = new TrialData
        {
            Treated = Enumerable.Range(0, 40_000).Select(row => row % 2 == 0).ToArray(),
            Outcomes = Enumerable.Range(0, 40_000).Select(row => row < 400 ? 1.0 : 0).ToArray(),
        };
        var effect = Planner.Plan(pilot, null, new() { Design = new() { Budget = 2000 } }).Results[0].DetectableEffect.Value;
        var variance = 2 * ((0.01 * 0.99) + ((0.01 + effect) * (0.99 - effect)));

        Assert.Equal(1, effect / ((Z95 + ZOfPower) * Math.Sqrt(variance / 2000)), 0.01);
    }

    [Fact]
    public void A_frame_unlike_the_pilot_is_planned_for_its_own_noise()
    {
        // Over x1 from 1/2 to 1, σ² has a mean of (e³ − 1)/3, against (e³ − e⁻³)/6 over all of it.
        var (pilot, frame) = (Given.Trial("shared-noise", 6000), FrameOf(x => 0.5 + (x / 2)));
        var plan = Planner.Plan(pilot, Given.Oracle("linear"), Goal with { Frame = frame });
        var sample = plan.Results.Single(result => result.Design == DesignNames.Balanced);

        Given.AssertWithinError(4 * (Math.Exp(3) - 1) / 3 * Math.Pow(Z95 / 0.2, 2), sample.N, (sample.NUpper - sample.NLower) / 4);
        Assert.Equal(["x1"], (string[])plan.Notices.Single(notice => notice.Code == "frame-differs").Facts["covariates"]);
    }

    [Fact]
    public void A_frame_like_the_pilot_is_planned_as_its_size_is()
    {
        var pilot = Given.Trial("shared-noise", 500);
        var (byFile, bySize) = (Planner.Plan(pilot, Strata, Goal with { Frame = FrameOf(x => x) }), Planner.Plan(pilot, Strata, Goal));

        Assert.Equal(Given.Json(bySize), Given.Json(byFile));
    }

    [Fact]
    public void Candidates_beyond_the_pilot_get_a_notice_and_too_many_a_refusal()
    {
        var pilot = Given.Trial("shared-noise", 1000);
        var notices = Planner.Plan(pilot, Strata, Goal with { Frame = FrameOf(x => x / 0.9) }).Notices;

        Assert.Equal(0.1, (double)notices.Single(notice => notice.Code == "frame-beyond-pilot").Facts["share"], 0.02);
        Assert.Contains("values of x1 that the pilot does not reach", Given.Refusal(() => Planner.Plan(pilot, Strata, Goal with { Frame = FrameOf(x => 2 * x) })));
    }

    [Fact]
    public void What_cannot_be_planned_is_refused_with_its_cause()
    {
        var pilot = Given.Trial("shared-noise", 300);
        string Refusal(PlanOptions options) => Given.Refusal(() => Planner.Plan(pilot, Strata, options));

        Assert.Contains("500 candidates are too few", Refusal(Goal with { Design = new() { FrameSize = 500 } }));
        Assert.Contains("more than the frame's 500", Refusal(new() { Design = new() { FrameSize = 500, Budget = 501 } }));
        Assert.Contains("buys 39 unit(s)", Refusal(new() { Design = new() { Budget = 39 } }));
        Assert.Contains("cannot be held to a budget", Refusal(new() { Design = new() { Budget = 500, Costs = [1, 2] } }));
        Assert.Contains("must be positive", Refusal(Goal with { Design = new() { Costs = [1, 0] } }));
        Assert.Contains("needs a frame", Refusal(new() { Effect = 1, PilotAsHistory = true }));
        Assert.Contains("lacks the pilot's covariate 'x2'", Refusal(new() { Effect = 1, Frame = Covariates.FromColumns(new double[900]) }));
        Assert.Contains("needs covariates", Given.Refusal(() => Planner.Plan(Given.Trial("skew-normal", 100), null, Goal)));
    }

    private static Covariates FrameOf(Converter<double, double> x1)
    {
        var drawn = Given.Trial("shared-noise", 5000, seed: 7).Covariates;
        return Covariates.FromColumns(Array.ConvertAll(drawn["x1"].Numbers.ToArray(), x1), drawn["x2"].Numbers.ToArray());
    }
}
