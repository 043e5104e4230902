using OracleFramework.Designs;
using OracleFramework.Replay;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Replay;

public class FrameReplayTests
{
    private static readonly ReplayOptions Options = new()
    {
        Oracles = [Given.Oracle("strata")],
        N = 400,
        Design = new DesignOptions { FrameSize = 3000 },
        Replications = 30,
    };

    [Theory]
    [InlineData("shared-noise", 0.5, 1, null)]
    [InlineData("shared-noise", 0.3, 4, 500)]
    [InlineData("two-strata", 0.6, 1, null)]
    public void Replaying_a_generated_trial_agrees_with_simulating_its_scenario(string name, double propensity, double treatedCost, int? history)
    {
        var (scenario, design) = (Scenarios.Find(name), Options.Design with { Costs = [1, treatedCost] });
        var trial = Given.Trial(name, 30_000, propensity: propensity);
        var replayed = new ReplayStudy(trial, Options with { Design = design, HistorySize = history }).Run().Results;
        var options = new SimulationOptions { Oracles = Options.Oracles, N = [400], Design = design, HistorySize = history, Replications = 60 };
        var simulated = new SimulationStudy(scenario, options).Run().Results;

        Assert.Equal([DesignNames.LowSwitching, DesignNames.Targeted, DesignNames.Balanced, DesignNames.Unadjusted], replayed.Select(each => each.Design));
        foreach (var replay in replayed)
        {
            var simulation = simulated.Single(each => each.Design == replay.Design);
            var error = double.Hypot((replay.VarianceUpper - replay.VarianceLower) / 4, simulation.VarianceRatioError * simulation.Bound);
            Given.AssertWithinError(simulation.VarianceRatio * simulation.Bound, replay.Variance, error);
            Assert.InRange(replay.Cost.Value / (200 * (1 + treatedCost)), 0.98, 1 + 1e-9);
        }
    }

    [Fact]
    public void A_wrong_oracle_and_rows_that_run_short_leave_the_estimate_unbiased()
    {
        // The oracle sends nearly all of the budget to a fifth of the frame, where the logged arms cannot supply it.
        const int Trials = 150;
        var oracle = new FunctionOracle(_ => (x => 5 * x, x => x > 0.8 ? 20 : 1));
        var options = Options with { Oracles = [oracle], N = 200, Design = new() { FrameSize = 600, Batches = 2, Shrink = false }, Replications = 2 };
        var estimates = Enumerable
            .Range(1, Trials)
            .Select(seed => new ReplayStudy(Given.Trial("smooth-1d", 600, seed, propensity: 0.3), options).Run().Results[0].Estimate);

        Given.AssertMean(Scenarios.Find("smooth-1d").Effect, estimates);
    }

    [Fact]
    public void The_gains_multiply_to_the_whole_and_name_who_is_favoured()
    {
        var result = new ReplayStudy(Given.Trial("shared-noise", 6000), Options with { Oracles = [Given.Oracle("linear")], Replications = 6 }).Run();
        var (gains, bands) = (result.Gains, result.Favoured[0].Bands);

        var left = (1 - gains.Adjusting.Share) * (1 - gains.Targeting.Share) * (1 - gains.ArmChoice.Share);
        Assert.Equal(1 - result.Results[0].AgainstUnadjusted.Share, left, 1e-9);
        Assert.Contains("choosing whom to enrol cuts the variance", result.Finding);
        Assert.Equal("x1", result.Favoured[0].Covariate);
        Assert.True(bands[^1].Probability > 2 * bands[0].Probability);
        Assert.Contains("wider intervals", Findings.OfEnrolment(result.Favoured)[^1]);
    }

    [Fact]
    public void A_frame_that_the_trial_cannot_fill_is_refused()
    {
        var trial = Given.Trial("shared-noise", 3000, propensity: 0.1);

        Assert.Contains("2900 rows outside the history", Given.Refusal(() => new ReplayStudy(trial, Options with { HistorySize = 100 })));
        Assert.Contains("supports 600", Given.Refusal(() => new ReplayStudy(trial, Options with { N = 601 })));
        Assert.Contains("give the number to enrol", Given.Refusal(() => new ReplayStudy(trial, Options with { N = null })));
    }
}
