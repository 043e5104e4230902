namespace OracleFramework.Experiments.Tests;

public sealed class GroupTests : StoreTest
{
    [Fact]
    public void Arrivals_that_alternate_between_two_kinds_have_the_error_that_their_noise_implies()
    {
        const int N = 1000;
        var random = new RandomSource(1, "noise");
        using var experiment = Create(new ExperimentSettings { N = N, Covariates = ["kind"], Oracle = "strata" });
        for (var start = 0; start < N; experiment.Advance())
        {
            int[] units = [.. Enumerable.Range(start, experiment.Status().PlacesLeft)];
            var ids = Array.ConvertAll(units, unit => $"u{unit}");
            experiment.AssignAll(ids, new Covariates(CovariateColumn.Numeric("kind", Array.ConvertAll(units, unit => unit % 2.0))));
            experiment.RecordAll(ids, Array.ConvertAll(units, unit => (10 * (unit % 2)) + random.NextNormal()));
            start += units.Length;
        }

        // A sample sd has a relative error of 1/√(2n).
        Assert.Equal(1, experiment.Estimate().StandardError / Math.Sqrt(4.0 / N), 4 / Math.Sqrt(2 * N));
    }

    [Fact]
    public void A_version_1_store_takes_strict_turns_in_the_batches_that_it_opens_later()
    {
        using var experiment = OpenFixture("spellings.v1", out _);
        var status = experiment.Status();
        string[] ids = [.. Enumerable.Range(0, status.N - status.Assigned).Select(unit => $"later {unit}")];
        experiment.AssignAll(ids, new Covariates(CovariateColumn.Text("street", ids.Select(_ => "Paris"))), new AssignOptions { AutoAdvance = true });

        Assert.Equal(status.Batch + 1, experiment.Status().Batch);
        Assert.Equal(Enumerable.Range(0, status.N).Select(position => (position % 2) + 1), experiment.Export().Trial.Groups.ToArray());
    }
}
