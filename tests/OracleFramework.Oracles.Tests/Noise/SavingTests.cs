using MathNet.Numerics.Statistics;
using OracleFramework.Hosting;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Tests.Noise;

/// <summary>σ̂ is judged by the subjects that enrolling in proportion to it would save.</summary>
public class SavingTests
{
    private static readonly IOracle Auto = BuiltInOracles.Registry.Create("auto");

    [Theory]
    [InlineData("revenue")]
    [InlineData("segments")]
    [InlineData("rare gifts")]
    [InlineData("lognormal")]
    [InlineData("visits")]
    public void Auto_saves_most_of_what_the_true_sds_would(string name)
    {
        var saved = SkewedOutcomes.SavedInDraws(name, Auto, rows: 2000, draws: 4);

        Assert.InRange(saved.Mean() / SkewedOutcomes.MostSaved(name), 0.6, 1.2);
    }

    [Theory]
    [InlineData("flat: 1% buy", 2000)]
    [InlineData("flat: 10% buy", 200)]
    [InlineData("flat: lognormal", 200)]
    [InlineData("flat: counts", 200)]
    [InlineData("flat: shifted lognormal", 200)]
    public void Auto_loses_under_2_per_cent_where_there_is_no_pattern(string name, int rows) =>
        Assert.InRange(SkewedOutcomes.SavedInDraws(name, Auto, rows, draws: 20).Mean(), -0.02, 0.02);

    // What a forest on |r| with a log-linear fit saves on the same outcomes.
    [Theory]
    [InlineData("charity.csv", "amount", 2000, 0.288)]
    [InlineData("rand_hie.csv", "outpatient", 200, 0.119)]
    [InlineData("rand_hie.csv", "visits", 500, 0.108)]
    public void Auto_keeps_up_with_a_forest_and_a_log_linear_fit_on_public_trials(string file, string outcome, int rows, double reference)
    {
        var saved = RealOutcomes.Read(Repository.RealData(file), outcome).SavedInDraws(Auto, rows, draws: 12);

        Assert.InRange(saved.Mean(), reference - (2 * Error(saved)), 1);
    }

    [Theory]
    [InlineData("knn")]
    [InlineData("kernel")]
    [InlineData("linear")]
    [InlineData("trees")]
    [InlineData("lightgbm")]
    public void Every_oracle_saves_more_than_it_does_from_squares(string name) =>
        AssertSavesMore(BuiltInOracles.Registry.Create(name), BuiltInOracles.Registry.Create($"{name}:noise=squares"));

    [Fact]
    public void So_does_a_learner_that_knows_nothing_of_it()
    {
        var learner = new Outsider();

        AssertSavesMore(new ResidualOracle("own", learner, learner), new ResidualOracle("own", learner, learner) { Noise = NoiseMethod.Squares });
    }

    private static void AssertSavesMore(IOracle shape, IOracle squares)
    {
        double[] Saved(IOracle oracle) => SkewedOutcomes.SavedInDraws("revenue", oracle, rows: 400, draws: 8);
        double[] gains = [.. Saved(shape).Zip(Saved(squares), (first, second) => first - second)];

        Assert.InRange(gains.Mean(), 2 * Error(gains), 2);
    }

    private static double Error(double[] values) => values.StandardDeviation() / Math.Sqrt(values.Length);

    private sealed class Outsider : ILearner
    {
        public LearnerFit Fit(LearningTask task) => BuiltInOracles.Registry.CreateLearner("knn:k=25").Fit(task);
    }
}
