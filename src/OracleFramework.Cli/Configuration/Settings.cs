using System.Text.Json.Nodes;
using OracleFramework.Cli.Commands;

namespace OracleFramework.Cli.Configuration;

/// <summary>A command's settings: flags over the configuration file over defaults, and then whatever the command resolves.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, object[]> _flags;
    private readonly Dictionary<string, object[]> _configured;
    private readonly Dictionary<string, object[]?> _resolved = [];

    public Settings(CliCommand command, Dictionary<string, object[]> flags, Dictionary<string, object[]> configured)
    {
        (Command, _flags, _configured) = (command, flags, configured);
        foreach (var name in command.AllSettings.Where(IsFlag).SelectMany(setting => setting.Displaces))
        {
            configured.Remove(name);
        }
    }

    public CliCommand Command { get; }

    /// <summary>Notices about the settings themselves.</summary>
    public List<Notice> Notices { get; init; } = [];

    public bool IsFlag(Setting setting) => _flags.ContainsKey(setting.Name);

    public bool IsConfigured(Setting setting) => !IsFlag(setting) && _configured.ContainsKey(setting.Name);

    public bool IsGiven(Setting setting) => Given(setting) is not null;

    /// <summary>The value of a setting that must have one.</summary>
    public T Get<T>(Setting<T> setting)
        where T : notnull => (T)(Items(setting) ?? throw Missing(setting))[0];

    public IReadOnlyList<T> Get<T>(ListSetting<T> setting)
        where T : notnull => Find(setting) is { Count: > 0 } items ? items : throw Missing(setting);

    public T? Find<T>(Setting<T> setting)
        where T : struct => (T?)Items(setting)?[0];

    public string? Find(Setting<string> setting) => (string?)Items(setting)?[0];

    public IReadOnlyList<T>? Find<T>(ListSetting<T> setting)
        where T : notnull => Items(setting)?.Cast<T>().ToArray();

    public bool IsOn(Setting<bool> setting) => Find(setting) == true;

    public object[]? Items(Setting setting) => _resolved.TryGetValue(setting.Name, out var items) ? items : Given(setting) ?? setting.DefaultItems;

    /// <summary>Forgets a configured value that a flag contradicts.</summary>
    public void Drop(Setting setting) => _configured.Remove(setting.Name);

    /// <summary>Adds a value that the configuration implied, unless it gave one.</summary>
    public void Supply(Setting setting, object value) => _configured.TryAdd(setting.Name, [value]);

    /// <summary>Records the value, or list of values, that was really used. Null leaves the setting out.</summary>
    public void Resolve(Setting setting, object? value) =>
        _resolved[setting.Name] = value switch
        {
            null => null,
            System.Collections.IEnumerable items and not string => [.. items.Cast<object>()],
            _ => [value],
        };

    /// <summary>The resolved settings, which a configuration file can hold as they are.</summary>
    public JsonObject ToJson() => ToJson(Command.AllSettings.Where(setting => setting.IsRecorded));

    public JsonObject ToJson(IEnumerable<Setting> settings)
    {
        var json = new JsonObject();
        foreach (var setting in settings)
        {
            if (Items(setting) is { } items)
            {
                json[setting.Key] = setting.IsList ? new JsonArray([.. items.Select(JsonOf)]) : JsonOf(items[0]);
            }
        }

        return json;
    }

    /// <summary>A shell command that gives the same result without the configuration file.</summary>
    public string RerunCommand() => Shell.Join([App.Name, .. Arguments(Items)]);

    /// <summary>The arguments that make another process set up the very same work.</summary>
    public IReadOnlyList<string> GivenArguments() => [.. Arguments(Given)];

    public static JsonNode JsonOf(object item) =>
        item switch
        {
            int whole => whole,
            long whole => whole,
            double number => number,
            bool on => on,
            _ => (string)item,
        };

    private IEnumerable<string> Arguments(Func<Setting, object[]?> itemsOf) =>
        Command
            .Name.Split(' ')
            .Concat(
                Command
                    .AllSettings.Where(setting => setting.IsRecorded || setting.Name == CommonSettings.Plugin.Name)
                    .SelectMany(setting => itemsOf(setting) is { Length: > 0 } items ? ArgumentsOf(setting, items) : [])
            );

    private static IEnumerable<string> ArgumentsOf(Setting setting, object[] items)
    {
        var texts = items.Select(Setting.Format);
        texts = setting.SplitsAtCommas ? [Setting.Join(texts)] : texts;
        return texts.SelectMany<string, string>(text =>
            setting.IsPositional ? [text is ['-', _, ..] ? $"./{text}" : text]
            : items is [true] ? [setting.Label]
            : text.StartsWith('-') ? [$"{setting.Label}={text}"]
            : [setting.Label, text]
        );
    }

    private object[]? Given(Setting setting) => _flags.GetValueOrDefault(setting.Name) ?? _configured.GetValueOrDefault(setting.Name);

    private InputException Missing(Setting setting) =>
        new($"{Command.Name} needs {setting.Label}: {setting.Description} See '{App.Name} {Command.Name} --help'.");
}
