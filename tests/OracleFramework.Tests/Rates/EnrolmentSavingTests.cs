using OracleFramework.Rates;
using OracleFramework.Simulation;
using OracleFramework.Studies;

namespace OracleFramework.Tests.Rates;

public class EnrolmentSavingTests
{
    // In a file of two equal cells, the noisy one has 9 times the sd. Then q is 0.36 and 1.64, and the variances are 1 and 81.
    private const double SdRatio = 9;
    private const double TwoCellSaving = 1 - (((1 / 0.36) + (81 / 1.64)) / 82);

    private static readonly FunctionOracle TrueShape = new(_ => (_ => 0, SdOf));

    [Fact]
    public void The_variances_are_pooled_before_dividing()
    {
        // The test sets' own savings are −50%, −50% and 50%, but the last holds nearly all the variance.
        var saving = EnrolmentSaving.Pool(tilted: [1.5, 1.5, 49], even: [1, 1, 98], fileShare: 0);

        Assert.Equal(0.48, saving.Value.Share, 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_file_gives_the_closed_form_with_or_without_the_truth(bool withTruth)
    {
        var data = TwoCells(20_000, seed: 1, random => random.NextNormal());
        var truth = data with { TrueMean = new double[20_000], TrueSd = data.Covariates["x1"].Numbers.ToArray().Select(SdOf).ToArray() };
        var options = new RateOptions
        {
            Oracles = [Given.Oracle("strata"), Given.Oracle("constant")],
            Sizes = [1000, 2000],
            Replications = 20,
        };
        var results = new RateStudy(withTruth ? truth : data, options).Run().Results;

        Assert.All(results[0].Curve, point => Given.AssertWithinError(TwoCellSaving, point.SdSaving.Value, point.SdSavingError.Value));
        Assert.All(results[0].Curve, point => Assert.InRange(point.SdSavingError.Value, 0, 0.01));
        Assert.All(results[1].Curve, point => Assert.Equal(0, point.SdSaving.Value, 1e-12));
    }

    [Fact]
    public void An_sd_that_follows_no_real_pattern_costs_subjects()
    {
        // With equal noise and σ̂ = x on (0, 1), q is uniform from 0.2 to 1.8, and E(1/q) = ln 9 / 1.6.
        var options = new RateOptions { Oracles = [new FunctionOracle(_ => (_ => 0, x => x))], Sizes = [20, 40] };
        var point = new RateStudy(Scenarios.Find("equal-noise"), options).Run().Results[0].Curve[0];

        Given.AssertWithinError(1 - (Math.Log(9) / 1.6), point.SdSaving.Value, point.SdSavingError.Value);
    }

    [Fact]
    public void Intervals_cover_the_populations_saving_when_the_outcome_is_mostly_zero()
    {
        static double MostlyZero(RandomSource random) => random.NextDouble() < 0.1 ? random.NextNormal() : 0;
        bool Covers(int seed)
        {
            var options = new RateOptions { Oracles = [TrueShape], Sizes = [200, 400], Seed = seed };
            var point = new RateStudy(TwoCells(3000, seed, MostlyZero), options).Run().Results[0].Curve[0];
            return Math.Abs(point.SdSaving.Value - TwoCellSaving) <= Study.MarginInErrors(30) * point.SdSavingError.Value;
        }

        Given.AssertCovers(Enumerable.Range(1, 400).Select(Covers));
    }

    [Fact]
    public void An_sd_of_zero_everywhere_enrols_evenly() => Assert.Equal(2.5, EnrolmentSaving.TiltedVariance([0, 0], [1, 4]));

    [Fact]
    public void An_outcome_without_noise_has_no_saving()
    {
        var options = new RateOptions { Oracles = [TrueShape], Sizes = [20, 40] };

        Assert.Null(new RateStudy(TwoCells(200, seed: 1, _ => 0), options).Run().Results[0].Curve[0].SdSaving);
    }

    private static double SdOf(double cell) => cell == 0 ? 1 : SdRatio;

    private static RateData TwoCells(int rows, long seed, Func<RandomSource, double> noise)
    {
        var random = new RandomSource(seed, "test");
        double[] cells = [.. Enumerable.Range(0, rows).Select(_ => (double)random.NextInt(2))];
        return new RateData { Covariates = Covariates.FromColumns(cells), Outcomes = Array.ConvertAll(cells, cell => SdOf(cell) * noise(random)) };
    }
}
