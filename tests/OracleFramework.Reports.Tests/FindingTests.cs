using OracleFramework.Estimation;
using OracleFramework.Planning;
using OracleFramework.Rates;
using OracleFramework.Replay;
using static OracleFramework.Reports.Tests.Examples;

namespace OracleFramework.Reports.Tests;

public class FindingTests
{
    [Fact]
    public void A_clear_lead_is_named_and_a_wrong_model_is_called_slow()
    {
        var finding = Report.ForRates(MeasureRates("smooth-1d", Oracle("constant"), Oracle("strata"))).Finding;

        Assert.Matches("^For the mean, strata has the lowest error at 400 rows.*Clearly slower than the declared rate: constant", finding);
    }

    [Fact]
    public void Twins_have_no_winner() =>
        Assert.Matches(
            "^For the mean there is no clear winner: at 400 rows, a and b are too close",
            Report.ForRates(MeasureRates("smooth-1d", Oracle("linear", "a"), Oracle("linear", "b"))).Finding
        );

    [Fact]
    public void Noise_that_all_oracles_share_does_not_hide_a_lead()
    {
        // One row in 50 is off by 40, which moves both held-out losses far more than the signal's variance of 3 parts them.
        var x = Enumerable.Range(0, 1000).Select(row => row * 37 % 1000 / 1000.0).ToArray();
        var outcomes = x.Select((value, row) => (6 * value) + (row % 50 == 0 ? (row % 100 == 0 ? 40 : -40) : 0)).ToArray();
        var result = new RateStudy(
            new RateData { Covariates = Covariates.FromColumns(x), Outcomes = outcomes },
            new() { Oracles = [Oracle("constant"), Oracle("linear")], Sizes = [60, 120, 240, 480], Replications = 30 }
        ).Run();
        var (constant, linear) = (result.Results[0].Curve[^1], result.Results[1].Curve[^1]);

        Assert.True(constant.MeanLoss - linear.MeanLoss < linear.MeanLossError);
        Assert.StartsWith("For the mean, linear has the lowest held-out loss", Report.ForRates(result).Finding, StringComparison.Ordinal);
    }

    [Fact]
    public void A_simulation_tells_a_gain_from_none()
    {
        Assert.Contains("cuts the variance", Report.ForSimulation(Simulate("skew-normal", new())).Finding, StringComparison.Ordinal);
        Assert.DoesNotContain(
            "cuts the variance",
            Report.ForSimulation(Simulate("equal-noise", new() { Oracles = [Oracle("linear")] })).Finding,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Equal_noise_is_replayed_and_planned_as_no_gain()
    {
        var trial = new Examples().Trial("equal-noise") with { Covariates = null };

        Assert.DoesNotContain("cuts the variance", Report.ForReplay(new ReplayStudy(trial, new()).Run()).Finding, StringComparison.Ordinal);
        Assert.StartsWith("Use 50/50", Report.ForPlan(Planner.Plan(trial, null, new() { Effect = 0.2 })).Finding, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("smooth-1d", 1, "Treatment raises the outcome by 1.")]
    [InlineData("smooth-1d", -1, "Treatment lowers the outcome by 1.")]
    public void An_effect_is_put_in_words_with_its_sign(string scenario, double scale, string opening) =>
        Assert.StartsWith(
            opening,
            Report.ForEstimate(EffectEstimator.Estimate(new Examples(scale: scale).Trial(scenario), Oracle("linear"))).Finding,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_interim_report_rests_on_the_always_valid_interval_alone()
    {
        // The arms are 0.35 apart with a standard error of 0.142: clear at one look, but not under repeated looks.
        var effect = EffectEstimator.Estimate(
            new TrialData
            {
                Treated = Enumerable.Range(0, 200).Select(row => row < 100).ToArray(),
                Outcomes = Enumerable.Range(0, 200).Select(row => (row < 100 ? 0.35 : 0) + (2 * (row % 2))).ToArray(),
            }
        );
        var interim = Report.ForExperiment(effect, new AlwaysValidInterval(effect, 2000), Batches);

        Assert.StartsWith(
            "Treatment raises the outcome by 0.35 on average (95% interval 0.07 to 0.63)",
            Report.ForExperiment(effect, null, Batches).Finding,
            StringComparison.Ordinal
        );
        Assert.Matches("^Interim result. There is no clear effect on the outcome yet.*always-valid 95% interval.*200 of 2,000", interim.Finding);
        Assert.DoesNotMatch(@"0\.07\sto\s0\.63", interim.ToHtml());
    }

    [Fact]
    public void Losses_that_include_the_noise_get_no_reference_slopes()
    {
        Assert.Contains(">rate 1<", new Examples().Of("rates").ToSvg(), StringComparison.Ordinal);
        Assert.DoesNotContain(">rate 1<", new Examples().Of("held-out rates").ToSvg(), StringComparison.Ordinal);
    }
}
