using OracleFramework.Oracles;
using OracleFramework.Rates;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Rates;

public class RateStudyTests
{
    [Fact]
    public void Cell_statistics_have_the_parametric_rate_and_its_known_constant()
    {
        var result = OnScenario("two-strata", Given.Oracle("strata"), null, null);
        Assert.All([result.Alpha, result.Beta], rate => Assert.Equal(1, rate.Estimate.Value, 0.1));
        Assert.Equal((Verdicts.Consistent, true), (result.Alpha.Verdict, result.Alpha.IsPowerLaw));

        // Each cell's mean has variance σ²/(m/2), and the cells' σ² average 50.5.
        Assert.All(result.Curve, point => Given.AssertWithinError(101.0 / point.Size, point.MeanLoss, point.MeanLossError));
    }

    [Theory]
    [InlineData("knn")]
    [InlineData("kernel")]
    public void Smoothers_in_one_dimension_come_near_four_fifths(string oracle) =>
        Assert.InRange(OnScenario("smooth-1d", Given.Oracle(oracle), [100, 300, 900, 2700], 20).Alpha.Estimate.Value, 0.6, 0.95);

    [Fact]
    public void A_line_through_a_sine_wave_is_a_violated_plateau()
    {
        var alpha = OnScenario("smooth-1d", Given.Oracle("linear"), null, 20).Alpha;
        Assert.Equal(0, alpha.Estimate.Value, 0.06);
        Assert.Equal((Verdicts.Violated, false), (alpha.Verdict, alpha.IsPowerLaw));
        Assert.StartsWith("Plateau", alpha.Note);
    }

    [Fact]
    public void The_curse_of_dimension_shows_at_about_the_minimax_rate()
    {
        double Alpha(int d) =>
            OnScenario($"holder:d={d}:s=1", Given.Oracle("kernel"), d == 1 ? [100, 400, 1600, 6400] : [100, 300, 900], 20).Alpha.Estimate.Value;
        Assert.Equal(2 / 3.0, Alpha(1), 0.12);
        Assert.Equal(1 / 3.0, Alpha(4), 0.12);
    }

    [Fact]
    public void Intervals_cover_a_known_rate_about_95_percent_of_the_time()
    {
        // The sample mean of pure noise has squared error σ²/m exactly, and as skewed as it gets.
        const int Studies = 400;
        var covered = Enumerable
            .Range(1, Studies)
            .Select(seed =>
            {
                var random = new RandomSource(seed, "test");
                int[] sizes = [64, 256, 1024, 4096];
                double[][] losses = [.. sizes.Select(size => Enumerable.Range(0, 30).Select(_ => Math.Pow(random.NextNormal(), 2) / size).ToArray())];
                return ExactRate.Of(new LearningCurve(sizes, losses, new double[4], seed), 1);
            })
            .Count(rate => rate.Lower <= 1 && 1 <= rate.Upper);
        Given.AssertWithinError(0.95, (double)covered / Studies, Math.Sqrt(0.95 * 0.05 / Studies));
    }

    [Fact]
    public void A_file_with_the_truth_gives_the_rate_within_its_interval()
    {
        var drawn = Given.Synthetic("two-strata", 30_000, propensity: 0.9999);
        var data = new RateData
        {
            Covariates = drawn.Trial.Covariates,
            Outcomes = drawn.Trial.Outcomes,
            TrueMean = drawn.TrueMean,
            TrueSd = drawn.TrueSd,
        };
        var alpha = new RateStudy(
            data,
            new RateOptions
            {
                Oracles = [Given.Oracle("strata")],
                Sizes = [50, 200, 800],
                Replications = 60,
            }
        ).Run().Results[0].Alpha;
        Given.AssertWithinError(1, alpha.Estimate.Value, (alpha.Upper.Value - alpha.Lower.Value) / 4);
    }

    [Fact]
    public void Without_the_truth_oracles_are_ranked_and_a_wrong_limit_is_never_consistent()
    {
        var drawn = Given.Synthetic("smooth-1d", 6000);
        var data = new RateData { Covariates = drawn.Trial.Covariates, Outcomes = drawn.ControlOutcomes };
        var options = new RateOptions
        {
            Oracles = [Given.Oracle("linear"), Given.Oracle("additive")],
            Sizes = [32, 64, 128, 256, 512],
            Replications = 20,
        };
        var results = new RateStudy(data, options).Run().Results;
        Assert.Equal([2, 1], results.Select(result => result.Alpha.Rank));
        Assert.Equal(Verdicts.Violated, results[0].Alpha.Verdict);
        Assert.Equal(Verdicts.Inconclusive, new RateStudy(data, options with { Oracles = [Given.Oracle("linear")] }).Run().Results[0].Alpha.Verdict);
    }

    [Fact]
    public void An_exact_fit_is_consistent_and_has_no_slope()
    {
        double[] x = [.. Enumerable.Range(0, 1000).Select(row => row % 3.0)],
            y = [.. x.Select(value => 0.1 * value)];
        var data = new RateData
        {
            Covariates = Covariates.FromColumns(x),
            Outcomes = y,
            TrueMean = y,
            TrueSd = new double[1000],
        };
        var alpha = new RateStudy(
            data,
            new RateOptions
            {
                Oracles = [Given.Oracle("strata")],
                Sizes = [100, 200, 400],
                Replications = 5,
            }
        ).Run().Results[0].Alpha;
        Assert.Equal((Verdicts.Consistent, null), (alpha.Verdict, alpha.Estimate));
    }

    [Fact]
    public void A_small_noisy_file_is_inconclusive()
    {
        var trial = Given.Trial("heavy-tail", 400);
        var options = new RateOptions { Oracles = [Given.Oracle("knn")], Reference = Given.Oracle("knn") };
        var result = new RateStudy(new RateData { Covariates = trial.Covariates, Outcomes = trial.Outcomes }, options).Run().Results[0];
        Assert.Equal((Verdicts.Inconclusive, Verdicts.Inconclusive, null), (result.Alpha.Verdict, result.Beta.Verdict, result.Implication));
    }

    [Fact]
    public void The_implication_is_the_theorems_formula()
    {
        var implication = RateImplication.Of(alpha: 0.8, beta: 0.5, n: 2000, batches: 3);
        Assert.Equal(Math.Pow(2000, -0.8) + (3 * Math.Pow(2000, -1 + (1 / 1.75))), implication.ExcessOrder, 1e-12);
        Assert.Equal([141, 605, 1254], implication.BatchSizes);
    }

    private static OracleRates OnScenario(string scenario, IOracle oracle, int[] sizes, int? replications) => new RateStudy(
            Scenarios.Find(scenario),
            new RateOptions
            {
                Oracles = [oracle],
                Sizes = sizes,
                Replications = replications,
            }
        ).Run().Results.Single();
}
