using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Files;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Hosting;
using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace OracleFramework.Cli;

/// <summary>What a running command has to work with.</summary>
internal sealed class Invocation(Settings settings, Terminal terminal, CancellationToken cancellation)
{
    private readonly Dictionary<string, InputFile> _inputs = [];
    private readonly IOraclePlugin[] _plugins = [.. (settings.Find(CommonSettings.Plugin) ?? []).Distinct().Select(PluginLoader.Load)];

    public Settings Settings => settings;

    public Terminal Terminal => terminal;

    /// <summary>The seed, threads, cancellation and progress display.</summary>
    public RunContext Context { get; } =
        new()
        {
            Seed = settings.Find(CommonSettings.Seed) ?? RunContext.DefaultSeed,
            Threads = settings.Find(CommonSettings.Threads) ?? Environment.ProcessorCount,
            Cancellation = cancellation,
            Progress = terminal.Progress,
        };

    /// <summary>Notices from reading the data, printed before the result's own.</summary>
    public List<Notice> Notices { get; } = [];

    /// <summary>The built-in oracles and those of the plug-ins.</summary>
    public OracleRegistry Oracles => field ??= _plugins.Aggregate(BuiltInOracles.Registry, (registry, plugin) => plugin.AddOracles(registry));

    /// <summary>The scenarios of the plug-ins.</summary>
    public IReadOnlyList<Scenario> AddedScenarios => [.. _plugins.SelectMany(plugin => plugin.Scenarios)];

    /// <summary>The file that a setting names. A path named twice is one file, so that a pipe can serve both.</summary>
    public InputFile Input(Setting<string> setting)
    {
        var path = settings.Get(setting);
        return _inputs.TryGetValue(path, out var known) ? known : _inputs[path] = new InputFile(path, terminal.Input);
    }

    /// <summary>Gets ready to write a result of this type, if JSON is wanted and there is a thread to spare.</summary>
    public void PrepareJson<T>()
    {
        if (settings.IsOn(CommonSettings.Json) && Context.Threads > 1)
        {
            JsonText.Prepare<T>();
        }
    }

    public void WriteTable(string path, IEnumerable<OutputColumn> columns)
    {
        cancellation.ThrowIfCancellationRequested();
        terminal.ClearProgress();
        columns = terminal.IsScreen(path) ? ForScreen([.. columns]) : columns;
        if (OutputPaths.IsStandardOutput(path))
        {
            TableWriter.Write(terminal.Output, columns);
        }
        else
        {
            TableWriter.Write(path, columns);
        }
    }

    private OutputColumn[] ForScreen(OutputColumn[] columns)
    {
        var shown = Array.ConvertAll(columns, column => column.ForTerminal());
        foreach (var column in shown.Except(columns))
        {
            var message = $"Column {SafeText.Quote(column.Name)} has control characters, shown here as escapes. Files and pipes get the exact text.";
            Notices.Add(new Notice("escaped-for-terminal", message).With("column", column.Name));
        }

        return shown;
    }
}
