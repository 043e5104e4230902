using Microsoft.ML;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.LightGbm;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Conformance;

namespace OracleFramework.MLNet.Tests;

public class MLNetOracleTests
{
    private static readonly Dictionary<string, Func<MLContext, IEstimator<ITransformer>>> Pipelines = new()
    {
        ["lightgbm"] = ml =>
            ml.Regression.Trainers.LightGbm(
                new LightGbmRegressionTrainer.Options
                {
                    NumberOfIterations = 25,
                    NumberOfLeaves = 4,
                    LearningRate = 0.2,
                    MinimumExampleCountPerLeaf = 10,
                    NumberOfThreads = 1,
                }
            ),
        ["fasttree"] = ml => ml.Regression.Trainers.FastTree(numberOfTrees: 40),
        ["fastforest"] = ml => ml.Transforms.NormalizeMinMax("Features").Append(ml.Regression.Trainers.FastForest(numberOfTrees: 10)),
        ["tweedie"] = ml => ml.Regression.Trainers.FastTreeTweedie(numberOfTrees: 40),
        ["poisson"] = ml =>
            ml.Transforms.NormalizeMinMax("Features")
                .Append(ml.Regression.Trainers.LbfgsPoissonRegression(new LbfgsPoissonRegressionTrainer.Options { NumberOfThreads = 1 })),
        ["sdca"] = ml => ml.Regression.Trainers.Sdca(new SdcaRegressionTrainer.Options { NumberOfThreads = 1, BiasLearningRate = 0 }),
    };

    [Fact]
    public void A_wrapped_tree_trainer_conforms_and_can_be_saved() =>
        Assert.All(
            OracleConformance.Run(MLNetOracle.Create(Pipelines["lightgbm"]), new ConformanceOptions { Registry = OracleRegistry.Baselines }),
            check => Assert.True(check.Passed, check.ToString())
        );

    [Fact]
    public void A_wrapped_trainer_keeps_a_binary_outcomes_mean_and_sd_possible()
    {
        double[] x = [.. Enumerable.Range(-100, 200).Select(step => step / 50.0)];
        var model = MLNetOracle.Create(Pipelines["sdca"]).Train(Covariates.FromColumns(x), Array.ConvertAll(x, value => value < 0 ? 0.0 : 1));
        var far = Covariates.FromColumns([-50, 50]);

        Assert.Equal([0, 1], model.PredictMean(far));
        Assert.All(model.PredictSd(far), sd => Assert.InRange(sd, 0, 0.5));
    }

    [Theory]
    [InlineData("fasttree")]
    [InlineData("fastforest")]
    [InlineData("tweedie")]
    [InlineData("poisson")]
    [InlineData("sdca")]
    public void Each_kind_of_trainer_learns_an_outcome_far_from_zero_without_bias(string name)
    {
        var random = new RandomSource(1, "rows");
        double[] x = [.. Enumerable.Range(0, 500).Select(_ => random.NextDouble())];
        double[] outcomes = [.. x.Select(value => -1e9 + (8 * value) + random.NextNormal())];
        var rows = Covariates.FromColumns(x);

        var model = MLNetOracle.Create(Pipelines[name]).Train(rows, outcomes);
        var errors = model.PredictMean(rows).Select((mean, row) => mean + 1e9 - (8 * x[row])).ToArray();

        // The noise alone gives the mean error an sd of 0.045; a constant would have a squared error of 5.3.
        Assert.InRange(errors.Average(), -0.15, 0.15);
        Assert.InRange(errors.Average(error => error * error), 0, 0.6);
        Assert.InRange(model.PredictSd(rows).Average(), 0.85, 1.3);
        Assert.InRange(model.PredictSd(rows).Min(), 0.5, 1.3);
    }

    [Theory]
    [InlineData("lightgbm")]
    [InlineData("fasttree")]
    [InlineData("fastforest")]
    public void With_too_few_rows_to_split_it_gives_the_sample_mean_and_says_so(string name)
    {
        double[] x = [.. Enumerable.Range(0, 15).Select(row => (double)row)];

        var model = MLNetOracle.Create(Pipelines[name], name).Train(Covariates.FromColumns(x), Array.ConvertAll(x, value => 40 + value));

        Assert.All(model.PredictMean(Covariates.FromColumns(x)), mean => Assert.Equal(47, mean, 1e-6));
        // The sd includes the error of that constant, which is largest at the ends.
        Assert.InRange(Math.Sqrt(model.PredictSd(Covariates.FromColumns(x)).Average(sd => sd * sd)), 4, 5.5);
        Assert.Contains(model.Notes, note => note.Contains($"'{name}'") && note.Contains("fell back"));
    }

    [Fact]
    public void A_trainer_that_diverges_gives_the_sample_mean_and_says_so()
    {
        var units = Unit.Draw(500);
        var (rows, outcomes) = (new Covariates(Unit.CovariatesOf(units)["Dose"]), Unit.LabelsOf(units));
        var unstable = new SdcaRegressionTrainer.Options { NumberOfThreads = 1 };

        var model = MLNetOracle.Create(ml => ml.Regression.Trainers.Sdca(unstable)).Train(rows, outcomes);

        Assert.All(model.PredictMean(rows), mean => Assert.Equal(outcomes.Average(), mean, 1e-9));
        Assert.Contains(model.Notes, note => note.Contains("diverges"));
    }

    [Fact]
    public void A_learner_registers_by_name_and_says_why_it_cannot_be_saved()
    {
        var registry = OracleRegistry.Baselines.Add(
            new OracleDefinition("sdca", "SDCA.") { CreateLearner = _ => MLNetOracle.Learner(Pipelines["sdca"], "sdca") }
        );
        var units = Unit.Draw(100);

        var model = registry.Create("sdca/constant").Train(Unit.CovariatesOf(units), Unit.LabelsOf(units));

        Assert.Equal("mean: sdca; variance: constant", model.Description);
        Assert.Contains("cannot be saved", Assert.Throws<InputException>(() => model.Save(new MemoryStream())).Message);
    }

    [Fact]
    public void A_pipeline_without_a_trainer_is_named()
    {
        var units = Unit.Draw(50);

        var error = Assert.Throws<OracleException>(() =>
            MLNetOracle.Create(ml => ml.Transforms.NormalizeMinMax("Features"), "mine").Train(Unit.CovariatesOf(units), Unit.LabelsOf(units))
        );

        Assert.Contains("'mine'", error.Message);
        Assert.Contains("End it with a regression trainer", error.Message);
    }
}
