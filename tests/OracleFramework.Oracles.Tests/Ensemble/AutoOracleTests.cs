using OracleFramework.Oracles.Ensemble;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Tests.Ensemble;

public class AutoOracleTests
{
    private static readonly OracleRegistry Registry = OracleRegistry.Baselines.AddAuto();

    private static readonly Dictionary<string, Func<double[], double>> Shapes = new()
    {
        ["curve"] = x => 2 * Math.Sin(6 * x[0]),
        ["step"] = x => x[0] > 0.37 && x[1] > 0.5 ? 3 : 0,
        ["interaction"] = x => 12 * (x[0] - 0.5) * (x[1] - 0.5),
        ["nothing"] = _ => 0,
    };

    // A fit with p effective parameters has an error near p/m of the noise variance; each bound allows a generous p.
    [Theory]
    [InlineData("curve", 1000, 10, 40)]
    [InlineData("step", 1000, 10, 80)]
    [InlineData("interaction", 1000, 10, 40)]
    [InlineData("nothing", 1000, 10, 15)]
    [InlineData("interaction", 2600, 5, 40)]
    [InlineData("nothing", 30, 5, 10)]
    [InlineData("curve", 30, 2, 25)]
    [InlineData("curve", 25_000, 3, 60)]
    public void It_learns_each_shape_among_irrelevant_covariates(string shape, int rows, int width, double parameters)
    {
        var random = new RandomSource(4, shape);
        double[][] training = Points(rows, width, random),
            test = Points(2000, width, random);
        var model = Registry.Create("auto").Train(Columns(training), training.Select(x => Shapes[shape](x) + random.NextNormal()).ToArray());
        Assert.InRange(test.Zip(model.PredictMean(Columns(test)), (x, mean) => Math.Pow(mean - Shapes[shape](x), 2)).Average(), 0, parameters / rows);
        Assert.InRange(model.PredictSd(Columns(test)).Average(sd => Math.Pow(sd - 1, 2)), 0, 10.0 / rows);
        Assert.Matches(@"^mean: \d+% .*; variance: (constant|ln sd from )", model.Description);
    }

    [Fact]
    public void A_skewed_outcome_with_no_fine_structure_gets_only_the_scouts()
    {
        var rows = SkewedOutcomes.Draw("visits", 1500, new RandomSource(1, "scouts"));

        var model = Registry.Create("auto").Train(new OracleTask(rows.Covariates, rows.Outcomes) { MeanOnly = true });

        Assert.DoesNotMatch("gaussian-process|forest|knn|variance", model.Description);
        var error = rows.Means.Zip(model.PredictMean(rows.Covariates), (truth, mean) => Math.Pow(mean - truth, 2)).Average();
        Assert.InRange(error / rows.Variances.Average(), 0, 60.0 / 1500);
    }

    [Fact]
    public void A_binary_outcomes_sd_follows_from_its_mean()
    {
        var random = new RandomSource(5, "test");
        var points = Points(800, 2, random);
        var model = Registry.Create("auto").Train(Columns(points), points.Select(x => random.NextDouble() < 0.1 + (0.6 * x[0]) ? 1.0 : 0).ToArray());
        Assert.All(model.PredictMean(Columns(points)).Zip(model.PredictSd(Columns(points))), fit =>
            Assert.Equal(Math.Sqrt(fit.First * (1 - fit.First)), fit.Second, 1e-9)
        );
    }

    [Fact]
    public void A_tree_finds_the_same_first_split_as_an_exhaustive_search()
    {
        foreach (var seed in Enumerable.Range(1, 10))
        {
            var random = new RandomSource(seed, "test");
            var (points, edge) = (Points(600, 3, random), 0.2 + (0.6 * random.NextDouble()));
            double[] targets = [.. points.Select(x => (x[seed % 3] > edge ? 2 : 0) + (0.5 * random.NextNormal()))];
            var best = points
                .SelectMany(x => x.Index())
                .MaxBy(cut =>
                    targets.Index().GroupBy(row => points[row.Index][cut.Index] <= cut.Item, row => row.Item).Sum(side => side.Sum() * side.Average())
                );

            var binned = new BinnedFeatures(new FeatureMatrix(points.SelectMany(x => x).ToArray(), 3), new RunContext());
            var root = binned.Export(new TreeGrower(binned, 1, 1).Grow(Enumerable.Range(0, 600).ToArray(), targets), _ => 0)[0];
            Assert.Equal(points.Select(x => x[best.Index] <= best.Item), points.Select(x => x[root.Feature] <= root.Value));
        }
    }

    private static double[][] Points(int rows, int width, RandomSource random) =>
        [.. Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, width).Select(_ => random.NextDouble()).ToArray())];

    private static Covariates Columns(double[][] points) => Covariates.FromColumns(points[0].Select((_, j) => points.Select(x => x[j]).ToArray()));
}
