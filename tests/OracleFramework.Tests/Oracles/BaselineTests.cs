using MathNet.Numerics;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Tests.Oracles;

public class BaselineTests
{
    [Fact]
    public void Constant_is_the_sample_mean_and_sd()
    {
        var trial = Given.Trial("smooth-1d", 40);
        var model = Given.Oracle("constant").Train(trial.Covariates, trial.Outcomes);
        Assert.Equal(trial.Outcomes.ToArray().Average(), model.PredictMean(trial.Covariates)[0], 1e-12);
        Assert.Equal(Math.Sqrt(Given.Variance(trial.Outcomes.ToArray())), model.PredictSd(trial.Covariates)[0], 1e-12);
    }

    [Fact]
    public void Strata_gives_cell_means_and_sds_and_their_average_for_a_new_level()
    {
        var outcomes = Given.Trial("smooth-1d", 64).Outcomes.ToArray();
        string[] cells = [.. outcomes.Select((_, row) => row % 4 == 0 ? "a" : "b")];
        var model = Given.Oracle("strata").Train(new Covariates(CovariateColumn.Text("cell", cells)), outcomes);
        var queries = new Covariates(CovariateColumn.Text("cell", ["a", "b", "new"]));
        foreach (var (row, cell) in new[] { "a", "b" }.Index())
        {
            var own = outcomes.Where((_, i) => cells[i] == cell);
            Assert.Equal(own.Average(), model.PredictMean(queries)[row], 1e-12);
            Assert.Equal(Math.Sqrt(Given.Variance(own)), model.PredictSd(queries)[row], 1e-12);
        }

        Assert.Equal(outcomes.Average(), model.PredictMean(queries)[2], 1e-12);
    }

    [Fact]
    public void Unpenalised_linear_is_least_squares()
    {
        var trial = Given.Trial("friedman", 80);
        double[][] rows = [.. Enumerable.Range(0, 80).Select(row => trial.Covariates.Columns.Select(column => column.Numbers.Span[row]).ToArray())];
        var coefficients = Fit.MultiDim(rows, trial.Outcomes.ToArray(), intercept: true);
        var predictions = Given.Oracle("linear:penalty=0").Train(trial.Covariates, trial.Outcomes).PredictMean(trial.Covariates);
        Assert.All(rows.Zip(predictions), pair =>
            Assert.Equal(coefficients[0] + pair.First.Zip(coefficients[1..], (x, b) => x * b).Sum(), pair.Second, 1e-8)
        );
    }

    [Theory]
    [InlineData("constant")]
    [InlineData("linear:penalty=3")]
    [InlineData("knn:k=4")]
    [InlineData("kernel:bandwidth=0.6")]
    [InlineData("local-linear:bandwidth=0.8")]
    public void Held_out_predictions_equal_refitting_without_the_row(string spec)
    {
        var values = new double[90];
        new RandomSource(3, "test").FillNormal(values);

        // Rounding makes some rows coincide. The first two span the range, which leaving a row out must not change.
        double[] features = [-4, -4, 4, 4, .. values[4..60].Select(value => Math.Round(value))];
        var task = new LearningTask(new FeatureMatrix(features, 2), values.AsMemory(60), IsVariance: false, new RunContext());
        var learner = Given.Registry.CreateLearner(spec);
        var refitted = task.CrossFit(task.Rows, rest => learner.Fit(rest).Regressor);
        Assert.All(refitted.Zip(learner.Fit(task).HeldOut.ToArray()).Skip(2), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void The_sd_of_a_mean_that_overfits_is_not_too_small()
    {
        // In sample, one neighbour has no residual at all; out of sample its residual variance is twice the noise.
        var trial = Given.Synthetic("equal-noise", 4000);
        var model = Given.Oracle("knn:k=1/constant").Train(trial.Trial.Covariates, trial.ControlOutcomes);
        Given.AssertWithinError(Math.Sqrt(2), model.PredictSd(trial.Trial.Covariates)[0], 0.025);
    }
}
