using OracleFramework.Designs;
using OracleFramework.Estimation;

namespace OracleFramework.Experiments.Tests;

public sealed class AgreementTests : StoreTest
{
    [Theory]
    [InlineData("default", null)]
    [InlineData("paper", null)]
    [InlineData("default", "linear")]
    [InlineData("paper", "linear")]
    [InlineData("default", "lightgbm")]
    [InlineData("default", "auto")]
    public void A_live_run_in_random_pieces_with_restarts_equals_the_simulated_run(string preset, string? oracle)
    {
        var subjects = new Subjects(900, oracle is not null);
        var options = new DesignOptions { Preset = preset, BatchSizes = [201, 300, 399] };
        Create(subjects.Settings() with { Oracle = oracle, Design = options }).Dispose();
        var random = new Random(3);
        for (var done = 0; done < 900;)
        {
            using var restarted = Open();
            var count = Math.Min(random.Next(2) == 0 ? 1 : random.Next(2, 150), restarted.Status().PlacesLeft);
            subjects.Record(restarted, done, count);
            done += count;
            if (restarted.Status().PlacesLeft == 0)
            {
                restarted.Advance();
            }
        }

        var design = new Design(900, oracle is not null, options);
        var learner = oracle is null ? null : Registry.Create(oracle);
        var simulated = design.Run(subjects.Covariates, subjects.Control, subjects.Treated, learner, Seed);
        using var experiment = Open();
        var live = experiment.Export().Trial;
        Assert.Equal(simulated.Treated.ToArray(), live.Treated.ToArray());
        Assert.Equal(simulated.Propensities.ToArray(), live.Propensities.ToArray());
        Assert.Equal(simulated.Groups.ToArray(), live.Groups.ToArray());
        Assert.Equal(simulated.Batches.ToArray(), live.Batches.ToArray());
        Assert.Contains(live.Propensities.ToArray(), propensity => Math.Abs(propensity - 0.5) > 0.05);

        var (expected, actual) = (EffectEstimator.Estimate(simulated, learner, design.Estimation), experiment.Estimate());
        Assert.False(actual.Interim);
        Assert.Equal(
            (expected.Estimate, expected.StandardError, expected.Lower, expected.Upper, expected.PValue),
            (actual.Estimate, actual.StandardError, actual.Lower, actual.Upper, actual.PValue)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_call_that_spans_batches_equals_advancing_by_hand(bool hasCovariates)
    {
        var subjects = new Subjects(500, hasCovariates);
        using var automatic = Create(subjects.Settings(200, 100, 100, 100) with { AutoAdvance = true });
        using var manual = Create(subjects.Settings(200, 100, 100, 100), "manual.db");
        subjects.Record(automatic, 0, 190);
        subjects.Record(manual, 0, 190);

        var result = subjects.Assign(automatic, 150, 280);
        foreach (var end in new[] { 200, 300, 400 })
        {
            subjects.Assign(manual, 0, end);
            manual.Advance();
        }

        Assert.Equal(subjects.Assign(manual, 150, 280).Assignments, result.Assignments);
        Assert.Equal((240, 4, 70, 3), (result.New, result.Batch, result.PlacesLeft, result.Warnings.Count));
        Assert.Contains(result.Assignments, answer => answer.Propensity != 0.5);
    }
}
