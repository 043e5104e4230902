using OracleFramework.Hosting;

namespace OracleFramework.Oracles.Tests.Ensemble;

/// <summary>Data on which a fit can look far more certain than it is.</summary>
public class AwkwardDataTests
{
    public static TheoryData<string> Oracles => ["auto", "additive", "gaussian-process", "linear"];

    [Theory]
    [MemberData(nameof(Oracles))]
    public void More_covariates_than_rows_do_not_hide_the_noise(string oracle)
    {
        var covariates = Covariates.FromColumns(Enumerable.Range(0, 90).Select(column => Normals(40, column)));
        Assert.InRange(Train(oracle, covariates, Normals(40, -1)).PredictSd(covariates).Average(), 0.5, 1.6);
    }

    [Theory]
    [MemberData(nameof(Oracles))]
    public void Rare_large_outcomes_count_in_the_sd(string oracle)
    {
        var covariates = Covariates.FromColumns(Normals(1000, 1));
        double[] revenue = [.. Enumerable.Range(0, 1000).Select(row => row % 50 == 0 ? 100.0 + (row % 7) : 0)];
        Assert.InRange(Train(oracle, covariates, revenue).PredictSd(covariates).Average() / Math.Sqrt(revenue.Average(y => y * y)), 0.7, 1.3);
    }

    [Fact]
    public void A_code_for_missing_is_reported_and_does_not_erase_its_covariate_even_after_saving()
    {
        double[] x = Normals(500, 1),
            y = [.. x.Zip(Normals(500, 2), (value, noise) => (2 * value) + (0.1 * noise))];
        (x[0], y[0]) = (999_999, 5);
        using var stream = new MemoryStream();
        Train("linear", Covariates.FromColumns(x), y).Save(stream);
        var model = FittedOracle.Load(new MemoryStream(stream.ToArray()), BuiltInOracles.Registry);
        var predictions = model.PredictMean(Covariates.FromColumns([1.0, 999_999]));
        Assert.Equal(2, predictions[0], 0.05);
        Assert.InRange(predictions[1], 4, 8);
        Assert.Contains(model.Notes, note => note.Contains("vastly beyond"));
    }

    [Fact]
    public void Copied_rows_are_reported_and_discrete_data_is_not()
    {
        double[] x = Normals(200, 1),
            y = Normals(200, 2);
        Assert.Contains(Train("knn", Covariates.FromColumns([.. x, .. x]), [.. y, .. y]).Notes, note => note.Contains("exact copies"));
        Assert.Empty(
            Train("knn", Covariates.FromColumns([.. x.Select(value => Math.Round(4 * value))]), [.. y.Select(value => Math.Round(value))]).Notes
        );
    }

    private static FittedOracle Train(string oracle, Covariates covariates, double[] outcomes) =>
        BuiltInOracles.Registry.Create(oracle).Train(covariates, outcomes);

    private static double[] Normals(int count, int stream)
    {
        var values = new double[count];
        new RandomSource(1, "test", stream).FillNormal(values);
        return values;
    }
}
