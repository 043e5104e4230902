using OracleFramework.Designs;
using OracleFramework.Estimation;

namespace OracleFramework.Experiments.Tests;

public sealed class SeveralArmsTests : StoreTest
{
    private static readonly string[] _names = ["usual", "visit", "call"];

    [Theory]
    [InlineData(3, false, false, false)]
    [InlineData(3, true, false, false)]
    [InlineData(3, false, false, true)]
    [InlineData(3, true, false, true)]
    [InlineData(4, true, true, true)]
    [InlineData(20, false, false, false)]
    [InlineData(20, true, true, false)]
    public void A_live_run_with_restarts_equals_the_simulated_run(int arms, bool hasCovariates, bool hasFrame, bool hasCostsAndHistory)
    {
        var subjects = new Subjects(hasFrame ? 2000 : 900, hasCovariates, arms: arms);
        double[]? costs = hasCostsAndHistory ? [.. Enumerable.Range(1, arms).Select(cost => (double)cost)] : null;
        var design = new DesignOptions { Arms = arms, BatchSizes = [400, 500], Costs = costs };
        var history = hasCostsAndHistory ? new Subjects(300, hasCovariates, seed: 7, arms: arms).AsHistory() : null;
        var settings = (hasFrame ? subjects.OnFrame(design) : subjects.Settings()) with { Design = design, History = history };
        using (var first = Create(settings))
        {
            _ = hasFrame ? subjects.Record(first, first.Enrol().Assignments) : subjects.Record(first, 0, 150);
        }

        using var experiment = Open();
        subjects.Finish(experiment);
        var (simulated, live) = (subjects.Simulate(settings, Seed).Trial, experiment.Export().Trial);
        Assert.Equal(simulated.Arms.ToArray(), live.Arms.ToArray());
        Assert.Equal(simulated.ArmProbabilities.Select(own => own.ToArray()), live.ArmProbabilities.Select(own => own.ToArray()));

        var built = Subjects.DesignOf(settings);
        var expected = EffectEstimator.Estimate(built.ForEstimation(simulated), hasCovariates ? Registry.Create("linear") : null, built.Estimation).Comparisons;
        var actual = experiment.Estimate().Effect.Comparisons;
        Assert.Equal(expected.Select(own => (own.Estimate, own.Upper, own.AdjustedPValue)), actual.Select(own => (own.Estimate, own.Upper, own.AdjustedPValue)));

        // Arm a adds a.
        Assert.Equal(arms - 1, actual.Count);
        Assert.All(actual.Index(), own => Assert.Equal(own.Index + 1, own.Item.Estimate, 4 * own.Item.StandardError));
    }

    [Fact]
    public void An_answer_has_the_probabilities_that_were_foretold_and_is_given_again()
    {
        var subjects = new Subjects(900, arms: 3);
        using var experiment = Create(subjects.Settings(600, 300) with { Arms = _names });
        subjects.Record(experiment, 0, 600);
        experiment.Advance();
        var unit = new Dictionary<string, object?> { ["x"] = 0.95, ["region"] = "east" };
        var (foretold, answer) = (experiment.Probabilities(unit), experiment.Assign("new", unit));

        Assert.Equal(foretold, answer.Probabilities!);
        Assert.Equal(foretold[1] + foretold[2], answer.Propensity, 1e-12);
        Assert.True(foretold[1] > foretold[0] && foretold[1] > foretold[2]);
        using var other = Open();
        Assert.Equal(_names, other.Settings.Arms);
        Assert.Equal(answer, other.Assign("new", unit));
        Assert.NotEqual(answer, answer with { Probabilities = [.. foretold.Reverse()] });
        Refuses("has 3 arms, which one probability cannot describe", () => experiment.Probability(unit));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_call_may_span_batches_and_the_status_counts_each_arm(bool hasCovariates)
    {
        var subjects = new Subjects(600, hasCovariates, arms: 3);
        using var experiment = Create(subjects.Settings(200, 200, 200) with { Arms = _names, AutoAdvance = true });
        Assert.Equal([0, 0, 0], experiment.Status().Arms!.Select(arm => arm.Assigned));
        subjects.Record(experiment, 0, 150);
        var units = subjects.Assign(experiment, 0, 450).Assignments;

        var status = experiment.Status();
        Assert.Equal(_names, status.Arms!.Select(arm => arm.Arm));
        Assert.All(status.Arms!.Index(), own =>
        {
            var (arm, figures) = own;
            Assert.Equal((units.Count(unit => unit.Arm == arm), units.Skip(150).Count(unit => unit.Arm == arm)), (figures.Assigned, figures.Pending));
            Assert.Equal(units.Sum(unit => unit.Probabilities![arm]), figures.Expected, 1e-9);
            Assert.Equal(units.Count(unit => unit.Arm == arm && unit.Batch == 2), status.Batches[1].Arms![arm].Assigned);
        });
        Assert.Equal((units.Count(unit => unit.Arm > 0), status.Arms![0].Pending), (status.ArmCheck.Treated, status.PendingControl));
        Assert.Equal(units.Sum(unit => unit.Propensity), status.ArmCheck.Expected, 1e-9);
        Assert.Empty(status.Notices);
    }

    [Fact]
    public void An_early_look_is_always_valid_and_corrected_for_every_comparison()
    {
        var subjects = new Subjects(900, arms: 3);
        using var experiment = Create(subjects.Settings(400, 500));
        subjects.Record(experiment, 0, 400);
        var look = experiment.Estimate();
        var (weaker, stronger) = (look.Effect.Comparisons[0], look.Effect.Comparisons[1]);

        Assert.True(look.Interim);
        Assert.All(look.Effect.Comparisons, own => Assert.InRange((own.Upper - own.Lower) / (2 * own.StandardError), 2.9, 4));
        Assert.Equal((weaker.PValue, 2 * stronger.PValue), (weaker.AdjustedPValue, stronger.AdjustedPValue));
    }

    [Theory]
    [InlineData("3", null, "2 to 20 arms, not 1")]
    [InlineData(null, 21, "2 to 20 arms, not 21")]
    [InlineData("a|b|c", 4, "design is for 4 arms, but 3 are named")]
    [InlineData("a|B|b ", null, "'B' and 'b ' would be one value")]
    [InlineData("0|1|1.0", null, "would be one value")]
    [InlineData("a| |c", null, "name is empty")]
    [InlineData("a|b|score", null, "'propensity_score' is a column that the experiment writes")]
    public void Bad_arms_leave_no_file(string? names, int? designed, string message) =>
        Refuses(message, () =>
            Create(new ExperimentSettings { N = 400, Arms = names?.Split('|') ?? [], Covariates = ["propensity_score"], Design = new() { Arms = designed } })
        );

    [Fact]
    public void An_edited_probability_is_refused()
    {
        using (var experiment = Create(new ExperimentSettings { N = 400, Arms = _names }))
        {
            experiment.Assign("a");
        }

        Sql(StorePath, "UPDATE units SET p2 = p0");
        Refuses("checksum of 'units'", () => Open());
    }
}
