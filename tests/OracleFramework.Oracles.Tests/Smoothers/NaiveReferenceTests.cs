using MathNet.Numerics.LinearAlgebra;
using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Smoothers;

namespace OracleFramework.Oracles.Tests.Smoothers;

/// <summary>The indexed, vectorised smoothers against loops over every row.</summary>
public class NaiveReferenceTests
{
    [Theory]
    [InlineData(20, 1, 3, 0, false)]
    [InlineData(3000, 2, 30, 0, false)]
    [InlineData(3000, 3, 1, 3, false)]
    [InlineData(3000, 2, 700, 10, false)]
    [InlineData(500, 9, 7, 0, false)]
    [InlineData(1000, 2, 20, 0, false)]
    [InlineData(300, 12, 9, 2, false)]
    [InlineData(21, 2, 20, 0, false)]
    [InlineData(1023, 1, 1, 0, false)]
    [InlineData(700, 3, 400, 0, false)]
    [InlineData(2501, 33, 30, 0, true)]
    [InlineData(2500, 14, 10, 1, true)]
    public void Knn_is_exact_and_counts_every_tie(int rows, int width, int k, int gridSteps, bool scans)
    {
        var (task, queries) = (Task(rows, width, gridSteps), Task(150, width, gridSteps, seed: 2).Features);
        double Naive(double[] query, int skipped)
        {
            var others = Enumerable
                .Range(0, rows)
                .Where(row => row != skipped)
                .Select(row => (Distance: Distance(query, task.Features.Row(row)), Target: task.Targets.Span[row]))
                .ToArray();
            var limit = others.Select(other => other.Distance).Order().ElementAt(k - 1) * (1 + 1e-10);
            return others.Where(other => other.Distance <= limit).Average(other => other.Target);
        }

        Assert.Equal(scans, NeighbourIndex.Of(task.Features).Search is ScanSearch);
        AssertMatches(new KnnLearner(k).Fit(task), task, queries, Naive, 1e-10);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(2, 40)]
    [InlineData(7, 3)]
    public void Batched_queries_get_the_naive_totals_of_every_k_and_the_same_digits_as_alone(int width, int gridSteps)
    {
        int[] ladder = [1, 2, 9, 60];
        var set = PointSet.Merge(Task(400, width, gridSteps).Features);
        var values = Task(set.Points.Rows, 1, 0, seed: 3).Targets.ToArray();

        // Every tenth query lies far out, so batches mix very different radii.
        var near = Task(203, width, gridSteps, seed: 2).Features.Values.ToArray();
        var queries = new FeatureMatrix(near.Select((x, at) => at / width % 10 == 0 ? 1000 * x : x).ToArray(), width);
        var search = new CountingSearch(set.Points);
        var totals = search.Search(queries, ladder, values).Chunk(ladder.Length);
        Assert.All(totals.Index(), query =>
        {
            double[] distances = [.. values.Select((_, point) => Distance(queries.Row(query.Index).ToArray(), set.Points.Row(point)))];
            foreach (var (k, total) in ladder.Zip(query.Item))
            {
                var limit = distances.Order().ElementAt(k - 1) * (1 + 1e-9);
                double[] nearest = [.. values.Where((_, point) => distances[point] <= limit)];
                Assert.Equal(nearest.Length, total.Rows);
                Assert.Equal(nearest.Sum(), total.Sum, 1e-10);
            }

            Assert.Equal(query.Item, search.Search(queries.Slice(query.Index, 1), ladder, values));
        });
    }

    [Theory]
    [InlineData(700, 1, 0.02, 0, 2e-5)]
    [InlineData(3000, 2, 0.3, 0, 2e-5)]
    [InlineData(1000, 2, 0.3, 2, 2e-5)]
    [InlineData(500, 15, 0.2, 0, 2e-5)]
    [InlineData(40_000, 1, 0.1, 0, 0.01)]
    [InlineData(40_000, 2, 0.3, 0, 0.01)]
    [InlineData(20_000, 4, 0.25, 0, 0.01)]
    [InlineData(20_000, 6, 0.4, 2, 0.02)]
    public void Kernel_is_the_weighted_mean_and_close_to_it_when_rows_are_merged_or_grouped(
        int rows,
        int width,
        double bandwidth,
        int gridSteps,
        double tolerance
    )
    {
        var (task, queries) = (Task(rows, width, gridSteps), Task(60, width, gridSteps, seed: 2).Features);
        double Naive(double[] query, int skipped) =>
            Weights(task, query, skipped, bandwidth) is var weights ? weights.Zip(task.Targets.ToArray(), (w, y) => w * y).Sum() / weights.Sum() : 0;
        AssertMatches(new KernelLearner(localLinear: false, bandwidth).Fit(task), task, queries, Naive, tolerance);
    }

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(4, 0.9)]
    public void Local_linear_is_weighted_least_squares_with_a_small_ridge(int width, double bandwidth)
    {
        var task = Task(900, width, 0);
        double Naive(double[] query, int skipped)
        {
            var design = Matrix<double>.Build.Dense(task.Rows, width + 1, (row, j) => j == 0 ? 1 : task.Features.Row(row)[j - 1] - query[j - 1]);
            var weighted = design.Transpose() * Matrix<double>.Build.Diagonal(Weights(task, query, skipped, bandwidth));
            var ridge = Matrix<double>.Build.Diagonal([0, .. Enumerable.Repeat(0.25 * bandwidth * bandwidth, width)]);
            return ((weighted * design) + ridge).Solve(weighted * Vector<double>.Build.Dense(task.Targets.ToArray()))[0];
        }

        AssertMatches(new KernelLearner(localLinear: true, bandwidth).Fit(task), task, task.Features.Slice(100, 30), Naive, 2e-4);
    }

    [Fact]
    public void The_gaussian_process_likelihood_and_its_gradient_match_the_dense_formulas()
    {
        var task = Task(60, 3, 0);
        double[] weights = [.. Enumerable.Range(0, 60).Select(row => 0.5 + (row % 3))],
            logs = [0.3, -0.2, 0.1, -1];
        double Dense(double[] at)
        {
            var covariance = Matrix<double>.Build.Dense(60, 60, (a, b) =>
                (a == b ? 1 : 0)
                + (
                    Math.Sqrt(weights[a] * weights[b])
                    * Math.Exp(
                        -at[3]
                            - (
                                0.5
                                * Enumerable.Range(0, 3).Sum(j => Math.Pow(Math.Exp(at[j]) * (task.Features.Row(a)[j] - task.Features.Row(b)[j]), 2))
                            )
                    )
                )
            );
            var mean = weights.Zip(task.Targets.ToArray(), (w, y) => w * y).Sum() / weights.Sum();
            var response = Vector<double>.Build.Dense(60, row => Math.Sqrt(weights[row]) * (task.Targets.Span[row] - mean));
            return (30 * Math.Log(response * covariance.Solve(response))) + (0.5 * covariance.Cholesky().DeterminantLn);
        }

        var space = new RadialFeatures([0, 1, 2], [.. logs[..3].Select(Math.Exp)], [.. Enumerable.Repeat(new FeatureExtent(-2, 2, 0, 3), 3)]);
        using var evidence = new ProcessEvidence(
            space.Points(task.Features),
            new WorkingResponse(task, weights),
            Math.Exp(logs[3]),
            mostRank: 60,
            seed: 1
        );

        // The low-rank form leaves out up to about one row's noise, which costs at most about a nat.
        Assert.Equal(Dense(logs), evidence.Value, 1.0);
        double Nudged(int j, double by) => Dense([.. logs.Select((value, i) => i == j ? value + by : value)]);
        Assert.All(evidence.Gradient().Index(), slope =>
            Assert.Equal((Nudged(slope.Index, 1e-5) - Nudged(slope.Index, -1e-5)) / 2e-5, slope.Item, 0.7)
        );
        Assert.True(evidence.Gradient().Max(Math.Abs) > 3);
    }

    [Fact]
    public void Matrix_products_and_solutions_match_math_net_at_any_shape()
    {
        var random = new RandomSource(1, "test");
        for (var trial = 0; trial < 25; trial++)
        {
            var (rows, columns) = (1 + random.NextInt(19), 1 + random.NextInt(600));
            var reference = Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextNormal());
            using var matrix = new Matrix(rows, columns);
            reference.MapIndexed((row, column, value) => matrix[row, column] = value);
            using var gram = matrix.Gram();
            using var product = gram.Times(matrix);
            using var factor = new Cholesky(gram, [.. Enumerable.Repeat(0.5, rows)]);
            var expected = reference * reference.Transpose();
            Assert.All((expected * reference).EnumerateIndexed(), entry => Assert.Equal(entry.Item3, product[entry.Item1, entry.Item2], 1e-9));
            var solution = (expected + (0.5 * Matrix<double>.Build.DenseIdentity(rows))).Solve(reference.Column(0));
            Assert.All(solution.Zip(factor.Solve(reference.Column(0).ToArray())), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
        }
    }

    private static LearningTask Task(int rows, int width, int gridSteps, long seed = 1)
    {
        var random = new RandomSource(seed, "test");
        double[] values =
        [
            .. Enumerable
                .Range(0, rows * width)
                .Select(_ => (3.4 * random.NextDouble()) - 1.7)
                .Select(x => gridSteps > 0 ? Math.Round(x * gridSteps) / gridSteps : x),
        ];
        double[] targets = [.. Enumerable.Range(0, rows).Select(row => Math.Sin(2 * values[row * width]) + (0.5 * random.NextNormal()))];
        return new LearningTask(new FeatureMatrix(values, width), targets, IsVariance: false, new RunContext());
    }

    private static double Distance(double[] query, ReadOnlySpan<double> row) => query.Zip(row.ToArray(), (a, b) => (a - b) * (a - b)).Sum();

    private static double[] Weights(LearningTask task, double[] query, int skipped, double bandwidth)
    {
        double[] distances =
        [
            .. Enumerable.Range(0, task.Rows).Select(row => row == skipped ? double.PositiveInfinity : Distance(query, task.Features.Row(row))),
        ];
        var nearest = distances.Min();
        return Array.ConvertAll(distances, distance => Math.Exp((nearest - distance) / (2 * bandwidth * bandwidth)));
    }

    private static void AssertMatches(LearnerFit fit, LearningTask task, FeatureMatrix queries, Func<double[], int, double> naive, double tolerance)
    {
        var predictions = new double[queries.Rows];
        fit.Regressor.Predict(queries, predictions);
        Assert.All(predictions.Index(), query => Assert.Equal(naive(queries.Row(query.Index).ToArray(), -1), query.Item, tolerance));
        Assert.All(Enumerable.Range(0, 20), row => Assert.Equal(naive(task.Features.Row(row).ToArray(), row), fit.HeldOut.Span[row], tolerance));
    }
}
