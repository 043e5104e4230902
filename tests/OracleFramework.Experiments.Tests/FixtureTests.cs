using System.Globalization;

namespace OracleFramework.Experiments.Tests;

public sealed class FixtureTests : StoreTest
{
    [Fact]
    public void A_version_1_store_continues_with_the_answers_of_the_release_that_wrote_it()
    {
        static double Number(string text) => text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);
        var fixture = Repository.PathOf("tests/OracleFramework.Experiments.Tests/Fixtures/experiment.v1");
        File.WriteAllBytes(StorePath, File.ReadAllBytes(fixture + ".db"));
        string[][] rows = [.. File.ReadLines(fixture + ".csv").Skip(1).Select(line => line.Split(','))];
        var units = new Covariates(
            CovariateColumn.Numeric("x", rows.Select(row => Number(row[1])).ToArray()),
            CovariateColumn.Text("region", rows.Select(row => row[2]))
        );

        using var experiment = Open();
        var status = experiment.Status();
        Assert.Equal((400, 320, 290, 2), (status.N, status.Assigned, status.Outcomes, status.Batch));
        Assert.Equal(
            ("0003", 6.104, 1.25),
            status.Corrections.Select(correction => (correction.Id, correction.OldValue, correction.NewValue)).Single()
        );

        var result = experiment.AssignAll([.. rows.Select(row => row[0])], units);
        Assert.Equal(40, result.New);
        Assert.All(rows.Zip(result.Assignments), pair =>
        {
            var (row, answer) = pair;
            Assert.Equal((row[0], row[3], row[5], row[6]), (answer.Id, $"{answer.Arm}", $"{answer.Batch}", $"{answer.Group}"));

            // Processors differ in the last digit of a vectorised sum.
            Assert.Equal(Number(row[4]), answer.Propensity, 1e-13);
        });

        Assert.Equal(3, experiment.Advance().Batch);
        experiment.AssignAll([.. Enumerable.Range(0, 40).Select(unit => $"last {unit}")], units.Slice(0, 40));
        Assert.Equal(290, experiment.Estimate(final: true).N);
    }
}
