using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;

namespace OracleFramework.Cli.Commands;

/// <summary>A command: its help, its settings, and the call into the library. <see cref="App.Commands"/> lists them.</summary>
/// <param name="name">One word, or a group's word and the command's.</param>
/// <param name="description">What it does, in a line.</param>
/// <param name="examples">Arguments to show after the command's name in help.</param>
internal abstract class CliCommand(string name, string description, params string[] examples)
{
    public string Name => name;

    public string Description => description;

    public IReadOnlyList<string> Examples => examples;

    /// <summary>Its own settings, then the common ones that it does not declare itself.</summary>
    public IReadOnlyList<Setting> AllSettings => field ??= [.. OwnSettings.Concat(CommonSettings.All).DistinctBy(setting => setting.Name)];

    protected virtual IEnumerable<Setting> OwnSettings => [];

    public abstract Outcome Run(Invocation run);
}
