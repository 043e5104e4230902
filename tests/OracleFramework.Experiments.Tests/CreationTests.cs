using System.Text.Json;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Tests;

public sealed class CreationTests : StoreTest
{
    private static readonly ExperimentSettings _plain = new() { N = 200 };

    [Fact]
    public void A_store_is_one_private_file_and_is_never_overwritten()
    {
        Create(_plain).Dispose();
        Assert.Equal([StorePath], Directory.GetFiles(Folder.Root));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(StorePath) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
        Refuses("already exists", () => Create(_plain));
    }

    [Fact]
    public void Of_many_simultaneous_creations_exactly_one_wins()
    {
        var winners = new System.Collections.Concurrent.ConcurrentBag<int>();
        new RunContext { Threads = 8 }.For(8, index =>
        {
            if (Record.Exception(() => Create(_plain with { N = 200 + index }).Dispose()) is not InputException)
            {
                winners.Add(200 + index);
            }
        });
        using var experiment = Open();
        Assert.Equal(Assert.Single(winners), experiment.Settings.N);
    }

    [Fact]
    public void Bad_settings_create_nothing()
    {
        Refuses("least n that works", () => Create(
                _plain with
                {
                    N = 9,
                    Design = new() { Batches = 3 },
                }
            ));
        Refuses("Unknown oracle", () => Create(_plain with { Oracle = "nope" }));
        Refuses("named twice", () => Create(_plain with { Covariates = ["x", "ID"] }));
        Refuses("a column that the experiment writes", () => Create(_plain with { Covariates = ["outcome"] }));
        Refuses("not among the covariates", () => Create(_plain with { Covariates = ["x"], Categorical = ["zip"] }));
        Refuses("folder does not exist", () => Create(_plain, "absent/trial.db"));
        Folder.Write("trial.db-journal", "left by an earlier store");
        Refuses("belongs to an earlier store", () => Create(_plain));
    }

    [Fact]
    public void An_oracle_whose_models_cannot_be_saved_is_refused()
    {
        var registry = Registry.Add(new OracleDefinition("volatile", "Cannot be saved.") { CreateOracle = _ => new Volatile() });
        Refuses("'volatile' cannot run a live experiment", () =>
            LiveExperiment.Create(StorePath, _plain with { Covariates = ["x"], Oracle = "volatile" }, registry)
        );
    }

    [Fact]
    public void The_default_seed_differs_between_experiments_and_a_small_one_is_warned_of()
    {
        var subjects = new Subjects(200, hasCovariates: false);
        using var first = LiveExperiment.Create(Folder.PathOf("a.db"), subjects.Settings(200), Registry);
        using var second = LiveExperiment.Create(Folder.PathOf("b.db"), subjects.Settings(200), Registry);
        using var guessable = LiveExperiment.Create(StorePath, _plain, Registry, 42);
        Assert.NotEqual(subjects.Assign(first, 0, 200).Assignments, subjects.Assign(second, 0, 200).Assignments);
        Assert.Empty(first.Warnings);
        Assert.Contains("can be guessed", Assert.Single(guessable.Warnings));
    }

    [Fact]
    public void No_result_holds_the_seed()
    {
        var subjects = new Subjects(200);
        using var experiment = Create(subjects.Settings());
        subjects.Finish(experiment);
        var json = JsonSerializer.Serialize(
            new object[] { experiment, experiment.Estimate(), experiment.Advance(), experiment.Export().Assignments }
        );
        Assert.Contains("\"Propensity\"", json);
        Assert.DoesNotContain($"{Seed}"[..12], json);
    }

    [Theory]
    [InlineData("a b;Mode=Memory?x=1#%41'é.db")]
    [InlineData("file:trial.db")]
    public void Any_file_name_and_any_column_name_stay_text(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows forbids these names.");
        const string Awkward = "x\"); DROP TABLE units; --";
        using var experiment = Create(_plain with { Covariates = [Awkward], Oracle = "linear" }, name);
        experiment.Assign(Awkward, new Dictionary<string, object?> { [Awkward] = Awkward });
        Assert.Equal(Awkward, experiment.Export().Assignments[0].Id);
        Assert.Equal([Folder.PathOf(name)], Directory.GetFiles(Folder.Root));
    }

    private sealed class Volatile : IOracle, IOracleModel
    {
        public string Name => "volatile";

        public IOracleModel Fit(OracleTask task) => this;

        public void PredictMean(Covariates covariates, Span<double> mean) => mean.Clear();

        public void PredictSd(Covariates covariates, Span<double> sd) => sd.Fill(1);
    }
}
