using OracleFramework.Hosting;
using OracleFramework.Oracles.Boosting;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Tests.Boosting;

/// <summary>Inputs on which ML.NET's trainers, used directly, throw or give a wrong answer in silence.</summary>
public class TrainerTrapTests
{
    public static TheoryData<string> Names => ["fasttree", "lightgbm", "fastforest"];

    [Theory]
    [MemberData(nameof(Names))]
    public void Without_a_possible_split_the_prediction_is_the_mean(string name)
    {
        var tooFew = Tasks.Of(Tasks.Features(15, 2), row => 40 + row);
        var constantFeatures = Tasks.Of(new FeatureMatrix(new double[200], 2), row => row % 2 == 0 ? 46 : 48);
        var learner = Learner($"{name}:trees=5:leaves=4:minLeaf=10");

        Assert.All(new[] { tooFew, constantFeatures }.SelectMany(task => learner.Fit(task).Regressor.Predict(task.Features)), value =>
            Assert.Equal(47, value, 1e-5)
        );
        Assert.Contains("fell back to a constant", learner.Fit(tooFew).Note);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void All_zero_labels_and_small_centred_samples_train(string name)
    {
        var zeros = Tasks.Of(Tasks.Features(50, 2), _ => 0);
        var centred = Tasks.Of(Tasks.Features(12, 1), row => row % 2 == 0 ? -1 : 1);

        Assert.All(Learner(name).Fit(zeros).Regressor.Predict(zeros.Features), value => Assert.Equal(0, value, 1e-6));
        Assert.All(Learner($"{name}:trees=5:leaves=4:minLeaf=7").Fit(centred).Regressor.Predict(centred.Features), value =>
            Assert.Equal(0, value, 1e-6)
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Labels_near_a_billion_lose_no_digits_and_get_no_bias(string name)
    {
        var task = Tasks.Of(Tasks.Features(200, 2));
        var shifted = Tasks.Of(task.Features, row => 1e9 + task.Targets.Span[row]);
        var learner = Learner($"{name}:trees=10:leaves=3");

        Assert.Equal(learner.Fit(task).Regressor.Predict(task.Features), learner.Fit(shifted).Regressor.Predict(task.Features), (plain, far) =>
            Math.Abs(far - 1e9 - plain) < 1e-3
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Rows_with_a_missing_covariate_are_learned_from_and_an_empty_column_is_ignored(string name)
    {
        double[] x = [.. Enumerable.Range(0, 120).Select(row => row % 3 == 0 ? double.NaN : row)];
        var rows = Covariates.FromColumns(x, Array.ConvertAll(x, _ => double.NaN));

        var means = BuiltInOracles.Registry.Create(name).Train(rows, Array.ConvertAll(x, value => double.IsNaN(value) ? 10.0 : 0)).PredictMean(rows);

        Assert.Equal(10, means[0], 0.5);
        Assert.Equal(0, means[1], 0.5);
    }

    [Fact]
    public void A_NaN_label_or_feature_is_refused()
    {
        Assert.Throws<InputException>(() => Learner("fasttree").Fit(Tasks.Of(Tasks.Features(30, 1), row => row == 7 ? double.NaN : row)));
        Assert.Throws<InputException>(() =>
            Learner("lightgbm").Fit(Tasks.Of(new FeatureMatrix(Enumerable.Repeat(double.NaN, 30).ToArray(), 1), row => row))
        );
    }

    [Theory]
    [InlineData("lightgbm")]
    [InlineData("lightgbm:trees=100:leaves=20")]
    [InlineData("fasttree:trees=100:leaves=20")]
    public void Under_equal_noise_the_sd_stays_near_a_constant(string spec)
    {
        var task = Tasks.Of(Tasks.Features(590, 2), noise: 1);
        var rows = Covariates.FromColumns(task.Features.Column(0), task.Features.Column(1));

        var sds = BuiltInOracles.Registry.Create(spec).Train(rows, task.Targets).PredictSd(rows);

        Assert.InRange(sds.Min() / sds.Max(), 0.5, 1);
    }

    [Fact]
    public void Each_training_has_its_own_context()
    {
        var task = Tasks.Of(Tasks.Features(20, 1));

        Assert.NotSame(MLNetBridge.Train(task, 0, (context, _) => context), MLNetBridge.Train(task, 0, (context, _) => context));
    }

    [Fact]
    public void LightGbm_takes_threads_only_on_large_dense_data_and_they_change_no_digit()
    {
        var settings = new TreeSettings(TreeMethod.LightGbm, Trees: 8, Leaves: 15, MinLeaf: 20) { LearningRate = 0.3 };
        var dense = Tasks.Of(Tasks.Features(60_000, 10)) with { Context = new RunContext { Threads = 2 } };
        var sparse = dense with { Features = new FeatureMatrix(Array.ConvertAll(dense.Features.Values.ToArray(), value => value > 1 ? 1.0 : 0), 10) };

        Assert.Equal(1, TreeTrainer.LightGbmThreads(dense.Head(5000), settings));
        Assert.Equal(1, TreeTrainer.LightGbmThreads(sparse, settings));
        Assert.Equal(Math.Min(2, Environment.ProcessorCount), TreeTrainer.LightGbmThreads(dense, settings));
        Assert.Equal(
            TreeTrainer.Train(dense with { Context = new RunContext { Threads = 1 } }, settings).Trees,
            TreeTrainer.Train(dense, settings).Trees
        );
    }

    private static ILearner Learner(string spec) => BuiltInOracles.Registry.CreateLearner(spec);
}
