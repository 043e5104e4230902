using System.Text.Json;
using CsCheck;
using OracleFramework.Hosting;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Tests.Noise;

public class NoiseMethodTests
{
    private static readonly OracleRegistry Registry = BuiltInOracles.Registry;
    private static readonly SkewedOutcomes Revenue = SkewedOutcomes.Draw("revenue", 300, new RandomSource(1, "method"));
    private static readonly Covariates Queries = Revenue.Covariates.Slice(0, 12);

    // |r| alone would give 0.74 of the sd for exponential noise, and for a rare event the wrong shape too.
    [Theory]
    [InlineData("exponential")]
    [InlineData("rare event")]
    public void The_result_is_a_standard_deviation_whatever_the_law(string law)
    {
        const int Rows = 20_000;
        var random = new RandomSource(2, law);
        static double Chance(double x) => 0.03 * Math.Exp(1.5 * x);
        double Sd(double x) => law == "exponential" ? Math.Exp(2 * x) : Math.Sqrt(Chance(x) * (2 - Chance(x)));
        double Draw(double x) => -Math.Log(1 - random.NextDouble()) * (law == "exponential" ? Math.Exp(2 * x) : random.NextDouble() < Chance(x) ? 1 : 0);
        double[] x = [.. Enumerable.Range(0, Rows).Select(_ => random.NextDouble())],
            at = [0.1, 0.5, 0.9];

        var sds = Registry.Create("additive").Train(Covariates.FromColumns(x), Array.ConvertAll(x, Draw)).PredictSd(Covariates.FromColumns(at));

        // An sd from m rows has a relative error of √((kurtosis − 1)/4m); each point rests on about a third of the rows.
        var kurtosis = law == "exponential" ? 9 : 6 / Chance(0.1);
        var tolerance = 3 * Math.Sqrt(kurtosis / (4 * Rows / 3.0));
        Assert.All(at.Zip(sds), point => Assert.InRange(point.Second / Sd(point.First), 1 - tolerance, 1 + tolerance));
    }

    [Fact]
    public void From_squares_the_learner_gets_the_squared_held_out_residuals_and_nothing_else_is_fitted()
    {
        var spy = new Spy();
        var oracle = new ResidualOracle("spy", Registry.CreateLearner("constant"), spy) { Noise = NoiseMethod.Squares };
        var mean = Revenue.Outcomes.Average();
        double[] squares = [.. Revenue.Outcomes.Select(outcome => Math.Pow(outcome - mean, 2)).Order()];

        var model = oracle.Train(Revenue.Covariates, Revenue.Outcomes);

        Assert.Equal(squares.Select(square => square / squares.Average()), spy.Targets.Order(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Single(model.PredictSd(Queries).Distinct());
    }

    [Theory]
    [InlineData("knn", true)]
    [InlineData("auto", true)]
    [InlineData("linear/kernel", true)]
    [InlineData("knn:k=20:noise=shape", true)]
    [InlineData("knn:k=20", false)]
    [InlineData("kernel:bandwidth=2", false)]
    [InlineData("strata", false)]
    [InlineData("auto:noise=squares", false)]
    [InlineData("linear/knn:NOISE=Squares", false)]
    public void The_option_or_else_the_learner_chooses_the_method(string spec, bool isShape) =>
        Assert.Equal(isShape, Registry.Create(spec).Train(Revenue.Covariates, Revenue.Outcomes).Description.Contains("ln sd from"));

    [Theory]
    [InlineData("knn:noise=cubes", "must be shape or squares, not 'cubes'")]
    [InlineData("knn:noise=squares/linear", "'knn' has no option 'noise'")]
    [InlineData("whole:noise=squares", "learns its sd in its own way")]
    public void A_method_that_cannot_apply_is_refused(string spec, string cause)
    {
        var registry = Registry.Add(new OracleDefinition("whole", "Has no learners.") { CreateOracle = _ => Registry.Create("linear") });

        Assert.Contains(cause, Assert.Throws<InputException>(() => registry.Create(spec)).Message);
    }

    [Fact]
    public void A_plug_in_keeps_its_own_option_of_that_name()
    {
        double? given = null;
        var definition = new OracleDefinition("own", "Has a noise level.")
        {
            Options = [new OracleOption("noise", "The level.", 0, 9)],
            CreateLearner = values =>
            {
                given = values.Number("noise");
                return new Spy();
            },
        };

        Registry.Add(definition).Create("own:noise=3");

        Assert.Equal(3, given);
    }

    [Fact]
    public void Any_mostly_zero_outcome_gives_finite_sds_that_follow_its_units()
    {
        var cases = Gen.Select(Gen.Int[11, 150], Gen.Double[0.01, 1], Gen.Double[0, 4], Gen.Int[1, 1_000_000]);
        cases.Sample(
            (rows, chance, logSd, seed) =>
            {
                var random = new RandomSource(seed, "property");
                var covariates = Revenue.Covariates.Slice(0, rows);
                double Amount(double size) => random.NextDouble() < chance ? size * Math.Exp(logSd * random.NextNormal()) : 0;
                double[] outcomes = [.. covariates.Columns[0].Numbers.ToArray().Select(Amount)];
                double[] Sds(double unit) =>
                    Registry.Create("linear").Train(covariates, Array.ConvertAll(outcomes, outcome => unit * outcome)).PredictSd(Queries);

                Assert.Equal(Sds(1).Select(sd => 8 * sd), Sds(8), (a, b) => Math.Abs(a - b) <= 1e-9 * a);
            },
            seed: "0000000000001",
            iter: 60,
            threads: 1
        );
    }

    [Fact]
    public void A_saved_model_with_every_kind_of_part_predicts_as_when_it_was_saved()
    {
        var path = Repository.PathOf("tests/OracleFramework.Oracles.Tests/Fixtures/shaped-variance.v1");
        if (!File.Exists($"{path}.model") && Environment.GetEnvironmentVariable("WRITE_FIXTURES") == "1")
        {
            var fresh = Registry.Create("auto").Train(Revenue.Covariates, Revenue.Outcomes);
            File.WriteAllText($"{path}.json", JsonSerializer.Serialize(fresh.PredictSd(Queries)) + "\n");
            using var created = File.Create($"{path}.model");
            fresh.Save(created);
        }

        using var file = File.OpenRead($"{path}.model");
        var model = FittedOracle.Load(file, Registry);

        Assert.Matches("log-linear.*chance and amount.*forest", model.Description);
        Assert.Equal(JsonSerializer.Deserialize<double[]>(File.ReadAllText($"{path}.json")), model.PredictSd(Queries), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("lightgbm")]
    [InlineData("fasttree")]
    public void Boosting_with_precision_weights_is_closer_where_the_noise_is_low(string name)
    {
        double[] quiet = [.. Enumerable.Range(1, 30).Select(step => step / 100.0)];
        double Error(string spec, int seed)
        {
            var random = new RandomSource(seed, "quiet");
            double[] x = [.. Enumerable.Range(0, 400).Select(_ => random.NextDouble())];
            var outcomes = Array.ConvertAll(x, value => Math.Sin(8 * value) + (Math.Exp((5 * value) - 3) * random.NextNormal()));
            var model = Registry.Create(spec).Train(new OracleTask(Covariates.FromColumns(x), outcomes) { MeanOnly = true });
            return quiet.Zip(model.PredictMean(Covariates.FromColumns(quiet)), (value, mean) => Math.Pow(mean - Math.Sin(8 * value), 2)).Average();
        }

        // A pair of learners is never reweighted.
        int[] seeds = [1, 2, 3];
        Assert.InRange(seeds.Sum(seed => Error(name, seed)), 0, seeds.Sum(seed => Error($"{name}/constant", seed)) / 2);
    }

    private sealed class Spy : ILearner
    {
        public double[] Targets { get; private set; } = [];

        public LearnerFit Fit(LearningTask task)
        {
            Targets = task.Targets.ToArray();
            return Registry.CreateLearner("constant").Fit(task);
        }
    }
}
