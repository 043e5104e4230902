using OracleFramework.Hosting;
using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;
using OracleFramework.Oracles.Smoothers;

namespace OracleFramework.Oracles.Tests.Smoothers;

/// <summary>The kernel smoothers on large, wide data, where far rows count in groups.</summary>
public class GroupedKernelTests
{
    private const int Width = 5;
    private const int Rows = 6000;

    // So few that these rows fill three levels.
    private const int FewOpenGroups = 2;

    [Fact]
    public void A_flat_kernel_counts_every_row_once_and_leaves_out_only_the_querys_own()
    {
        var task = Task(row => Math.Exp(row[0]));
        var regressor = Regressor(task, bandwidth: 1e4, slopes: []);
        var total = task.Targets.ToArray().Sum();

        Assert.All(Predict(regressor, task.Features.Slice(0, 50)), mean => Assert.Equal(total / Rows, mean, 1e-5));
        Assert.All(regressor.LeaveOneOut(task).Index(), row => Assert.Equal((total - task.Targets.Span[row.Index]) / (Rows - 1), row.Item, 1e-5));
    }

    [Fact]
    public void A_rows_own_target_never_reaches_its_held_out_prediction()
    {
        var task = Task(row => row[0]);
        var before = Regressor(task, bandwidth: 1, slopes: [0, 1]).LeaveOneOut(task);

        Assert.All(Enumerable.Range(0, 20), row =>
        {
            var moved = task with { Targets = task.Targets.ToArray().Select((y, other) => other == row ? y + 1000 : y).ToArray() };
            Assert.Equal(before[row], Regressor(moved, bandwidth: 1, slopes: [0, 1]).LeaveOneOut(moved.Head(20))[row]);
        });
    }

    [Fact]
    public void Local_slopes_follow_a_plane_through_the_groups()
    {
        static double Plane(double[] row) => row.Select((x, j) => (j - 1.5) * x).Sum();
        var task = Task(Plane);
        var predictions = Predict(Regressor(task, bandwidth: 3, slopes: [0, 1, 2, 3, 4]), task.Features.Slice(0, 50));

        // The ridge on the slopes costs about a thousandth.
        Assert.All(predictions.Index(), row => Assert.Equal(task.Targets.Span[row.Index], row.Item, 0.01));
    }

    [Fact]
    public void A_narrow_kernel_finds_an_outlying_row_that_its_groups_centroid_hides()
    {
        var values = Task(_ => 0).Features.Values.ToArray();
        values[0] = 12;
        double[] targets = [1, .. new double[Rows - 1]];
        var task = new LearningTask(new FeatureMatrix(values, Width), targets, IsVariance: false, new RunContext());

        Assert.Equal(1, Predict(Regressor(task, bandwidth: 0.2, slopes: []), task.Features.Slice(0, 1))[0], 1e-6);
    }

    [Fact]
    public void A_saved_model_predicts_the_same_and_threads_change_nothing()
    {
        var task = Task(row => Math.Sin(2 * row[0]) + (row[1] * row[2]));
        var covariates = Covariates.FromColumns([.. Enumerable.Range(0, Width).Select(task.Features.Column)]);
        var oracle = BuiltInOracles.Registry.Create("local-linear:bandwidth=0.7");
        var model = oracle.Train(covariates, task.Targets, new RunContext { Threads = 1 });
        var threaded = oracle.Train(covariates, task.Targets, new RunContext { Threads = 3 });
        var loaded = FittedOracle.FromState(threaded.ToState(), BuiltInOracles.Registry);
        var queries = covariates.Slice(0, 200);

        Assert.Equal(KernelRegressor.GroupedKind, ((ISavable)new KernelLearner(localLinear: true, 0.7).Fit(task).Regressor).ToState().Kind);
        Assert.Equal(model.PredictMean(queries), loaded.PredictMean(queries));
        Assert.Equal(model.PredictSd(queries), loaded.PredictSd(queries));
    }

    /// <summary>Groups are rebuilt on loading, so a change to how they are formed or opened would move users' saved models.</summary>
    [Fact]
    public void A_saved_grouped_kernel_predicts_as_when_it_was_saved()
    {
        var path = Repository.PathOf("tests/OracleFramework.Oracles.Tests/Fixtures/grouped-kernel.v1");
        var task = Task(row => Math.Sin(2 * row[0]) + (row[1] * row[2]));
        var queries = task.Features.Slice(Rows - 20, 20);
        if (!File.Exists($"{path}.model") && Environment.GetEnvironmentVariable("WRITE_FIXTURES") == "1")
        {
            var regressor = Regressor(task.Head(400), bandwidth: 1, slopes: [0, 1]);
            File.WriteAllText($"{path}.json", System.Text.Json.JsonSerializer.Serialize(Predict(regressor, queries)) + "\n");
            using var written = File.Create($"{path}.model");
            regressor.ToState().Write(written);
        }

        using var file = File.OpenRead($"{path}.model");
        var expected = System.Text.Json.JsonSerializer.Deserialize<double[]>(File.ReadAllText($"{path}.json"));

        Assert.Equal(expected, Predict(KernelRegressor.FromState(ModelState.Read(file)), queries), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    private static LearningTask Task(Func<double[], double> target)
    {
        var values = new double[Rows * Width];
        new RandomSource(1, "test").FillNormal(values);
        return new LearningTask(new FeatureMatrix(values, Width), values.Chunk(Width).Select(target).ToArray(), IsVariance: false, new RunContext());
    }

    private static KernelRegressor Regressor(LearningTask task, double bandwidth, int[] slopes)
    {
        var set = PointSet.Merge(task.Features);
        return new KernelRegressor(new KernelIndex(set, FewOpenGroups), set.Sums(task.Targets.Span), bandwidth, slopes);
    }

    private static double[] Predict(KernelRegressor regressor, FeatureMatrix queries)
    {
        var predictions = new double[queries.Rows];
        regressor.Predict(queries, predictions);
        return predictions;
    }
}
