using Microsoft.Data.Sqlite;
using OracleFramework.Hosting;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Tests;

/// <summary>A test with a scratch folder for its stores.</summary>
public abstract class StoreTest : IDisposable
{
    protected const long Seed = 0x5EC2_E7AB_CDEF_0123;
    private LiveExperiment? _tracked;

    protected static OracleRegistry Registry => BuiltInOracles.Registry;

    protected string StorePath => Folder.PathOf("trial.db");

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        _tracked?.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void Sql(string path, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    protected LiveExperiment Create(ExperimentSettings settings, string name = "trial.db") =>
        LiveExperiment.Create(Folder.PathOf(name), settings, Registry, Seed);

    /// <summary>Closes the experiment when the test ends.</summary>
    protected LiveExperiment Track(LiveExperiment experiment) => _tracked = experiment;

    protected LiveExperiment Open() => LiveExperiment.Open(StorePath, Registry);

    /// <summary>Opens a copy of a stored experiment, and gives the cells of the answers that its release gave.</summary>
    protected LiveExperiment OpenFixture(string name, out string[][] rows)
    {
        var fixture = Repository.PathOf($"tests/OracleFramework.Experiments.Tests/Fixtures/{name}");
        File.WriteAllBytes(StorePath, File.ReadAllBytes(fixture + ".db"));
        rows = [.. File.ReadLines(fixture + ".csv").Skip(1).Select(line => line.Split(','))];
        return Open();
    }

    /// <summary>Runs the action, and checks that no file in the folder was changed, added or removed.</summary>
    protected void LeavesUntouched(Action action)
    {
        string[] Contents() => [.. Directory.GetFiles(Folder.Root).Order().Select(file => file + Convert.ToBase64String(File.ReadAllBytes(file)))];
        var before = Contents();
        action();
        Assert.True(before.SequenceEqual(Contents()), "The folder's files changed.");
    }

    protected void Refuses(string message, Action action) =>
        LeavesUntouched(() => Assert.Contains(message, Assert.Throws<InputException>(action).Message));
}
