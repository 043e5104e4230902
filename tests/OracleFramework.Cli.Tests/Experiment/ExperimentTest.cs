using System.Text.Json.Nodes;

namespace OracleFramework.Cli.Tests.Experiment;

/// <summary>Runs experiment commands on a store in a scratch folder.</summary>
public abstract class ExperimentTest : IDisposable
{
    protected const string Seed = "7310582946103857291";

    protected string Store => Folder.PathOf("trial.db");

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Init(string flags) => Text($"init --seed {Seed} {flags}");

    /// <summary>Runs a command on the store, and on a file with this content if one is given.</summary>
    protected string Text(string command, string? file = null) => Tool.Text($"experiment {command}", Arguments(file));

    protected JsonObject Json(string command, string? file = null) => Tool.Json($"experiment {command}", Arguments(file));

    /// <summary>The message of a refusal, which must leave the store as it was.</summary>
    protected string Refusal(string command, string? file = null, params string[] more)
    {
        var before = File.ReadAllBytes(Store);
        var message = Tool.Refusal($"experiment {command}", [.. Arguments(file), .. more]);
        Assert.Equal(before, File.ReadAllBytes(Store));
        return message;
    }

    protected string[] Arguments(string? file) => file is null ? [Store] : [Store, Folder.Write("input.csv", file)];
}
