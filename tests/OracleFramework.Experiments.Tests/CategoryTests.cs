using System.Globalization;

namespace OracleFramework.Experiments.Tests;

public sealed class CategoryTests : StoreTest
{
    [Theory]
    [InlineData(1, "St.|St|1.0|1|Caf\u00E9|Cafe\u0301|Paris")]
    [InlineData(2, "St.|1.0|Caf\u00E9|Paris")]
    public void A_store_continues_with_the_categories_and_answers_of_its_version(int version, string categories)
    {
        using var experiment = OpenFixture($"spellings.v{version}", out var rows);
        Assert.Equal(categories, string.Join('|', experiment.Export().Trial.Covariates!["street"].Labels));

        var result = AssignAll(experiment, rows);
        Assert.Equal(120, result.New);
        Assert.All(rows.Zip(result.Assignments), pair =>
        {
            var (row, answer) = pair;
            Assert.Equal($"{row[3]},{row[5]},{row[6]}", $"{answer.Arm},{answer.Batch},{answer.Group}");
            Assert.Equal(double.Parse(row[4], CultureInfo.InvariantCulture), answer.Propensity, 1e-13);
        });
    }

    [Fact]
    public void A_version_1_store_learns_its_next_policy_on_its_own_categories()
    {
        using var experiment = OpenFixture("spellings.v1", out var rows);

        // One unit more than the batch holds, so that the policy is learned before the batch's last units are stored.
        AssignAll(experiment, [.. rows, ["next", "St", "api"]]);

        // Treatment is the noisier arm on "St.", and control on "St".
        Assert.Equal(3, experiment.Status().Batch);
        Assert.InRange(experiment.Probability(Street("ST.")), 0.7, 1);
        Assert.InRange(experiment.Probability(Street("ST")), 0, 0.5);
        Refuses("has other covariates", () => experiment.Assign("next", Street("St.")));
    }

    [Theory]
    [InlineData("St.", "st")]
    [InlineData("Caf\u00E9", " CAFE\u0301")]
    [InlineData("1.0", 1)]
    public void A_new_store_takes_another_spelling_as_the_same_category(string first, object second)
    {
        using var experiment = Create(new ExperimentSettings { N = 400, Covariates = ["street"], Categorical = ["street"], Oracle = "strata" });

        Assert.Equal(experiment.Assign("a", Street(first)), experiment.Assign("a", Street(second)));
        experiment.Assign("b", Street(second));
        Assert.Equal([first], experiment.Export().Trial.Covariates!["street"].Labels);
    }

    private static Dictionary<string, object?> Street(object value) => new() { ["street"] = value };

    /// <summary>A file's reader hands over levels that have been through the rule.</summary>
    private static AssignResult AssignAll(LiveExperiment experiment, string[][] rows) =>
        experiment.AssignAll(
            [.. rows.Select(row => row[0])],
            new Covariates(CovariateColumn.Text("street", rows.Select(row => row[2] == "file" ? Spelling.LevelOf(row[1]) : row[1]))),
            new AssignOptions { AutoAdvance = true }
        );
}
