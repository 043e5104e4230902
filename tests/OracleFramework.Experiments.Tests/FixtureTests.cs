using System.Globalization;

namespace OracleFramework.Experiments.Tests;

public sealed class FixtureTests : StoreTest
{
    // Processors differ in the last digit of a vectorised sum.
    private const double LastDigits = 1e-13;

    [Fact]
    public void A_version_1_store_continues_with_the_answers_of_the_release_that_wrote_it()
    {
        using var experiment = OpenFixture("experiment.v1", out var rows);
        var units = CovariatesOf(rows, firstColumn: 1);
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
            Assert.Equal(Number(row[4]), answer.Propensity, LastDigits);
        });

        Assert.Equal(3, experiment.Advance().Batch);
        experiment.AssignAll([.. Enumerable.Range(0, 40).Select(unit => $"last {unit}")], units.Slice(0, 40));
        Assert.Equal(290, experiment.Estimate(final: true).N);
    }

    [Fact]
    public void A_version_2_store_without_covariates_deals_out_the_rest_of_its_batch_as_its_release_did()
    {
        using var experiment = OpenFixture("counts.v2", out var rows);
        var result = experiment.AssignAll([.. rows.Select(row => row[0])]);

        Assert.Equal(["0", "1"], experiment.Settings.Arms);
        Assert.Equal(70, result.New);
        AssertTwoArmAnswers(rows, result.Assignments);
    }

    [Fact]
    public void A_version_3_frame_enrols_its_open_batch_as_its_release_did_and_ends_within_its_budget()
    {
        using var experiment = OpenFixture("frame.v3", out var rows);
        var status = experiment.Status();
        Assert.Equal((1200, 2, 800, 400, 300), (status.Candidates, status.Batch, status.Budget, status.Spent, experiment.Settings.HistorySize));
        Assert.InRange(status.Outcomes, 1, status.Assigned - 1);

        Assert.Equal(rows.Length - status.Assigned, experiment.Enrol().New);
        AssertTwoArmAnswers(rows, experiment.Export().Assignments);

        Assert.Equal(3, experiment.Advance().Batch);
        Assert.InRange(experiment.Enrol().BudgetLeft, 0, 16);
        Assert.Equal(status.Outcomes, experiment.Estimate(final: true).N);
    }

    [Fact]
    public void A_version_3_store_with_three_arms_continues_with_the_answers_of_its_release()
    {
        using var experiment = OpenFixture("arms.v3", out var rows);
        var units = CovariatesOf(rows, firstColumn: 7);
        var result = experiment.AssignAll([.. rows.Select(row => row[0])], units);

        Assert.Equal(60, result.New);
        Assert.All(rows.Zip(result.Assignments), pair =>
        {
            var (row, answer) = pair;
            Assert.Equal((row[1], row[5], row[6]), (experiment.Settings.Arms[answer.Arm], $"{answer.Batch}", $"{answer.Group}"));
            Assert.All(row[2..5].Index(), arm => Assert.Equal(Number(arm.Item), answer.Probabilities![arm.Index], LastDigits));
        });

        Assert.Equal(3, experiment.Advance().Batch);
        experiment.AssignAll([.. Enumerable.Range(0, 90).Select(unit => $"last {unit}")], units.Slice(0, 90));
        Assert.Equal(["email", "call"], experiment.Estimate(final: true).Effect.Comparisons.Select(comparison => comparison.Arm));
    }

    private static double Number(string text) => text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

    private static Covariates CovariatesOf(string[][] rows, int firstColumn) =>
        new(
            CovariateColumn.Numeric("x", rows.Select(row => Number(row[firstColumn])).ToArray()),
            CovariateColumn.Text("region", rows.Select(row => row[firstColumn + 1]))
        );

    private static void AssertTwoArmAnswers(string[][] rows, IReadOnlyList<Assignment> answers)
    {
        Assert.Equal(rows.Select(row => $"{row[0]},{row[1]},{row[3]},{row[4]}"), answers.Select(own => $"{own.Id},{own.Arm},{own.Batch},{own.Group}"));
        Assert.All(rows.Zip(answers), pair => Assert.Equal(Number(pair.First[2]), pair.Second.Propensity, LastDigits));
    }
}
