using System.Text.Json;
using System.Text.Json.Nodes;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Files;
using OracleFramework.Data;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Studies;

/// <summary>A shard on disk. It carries the settings and warnings that the whole study would print.</summary>
internal static class ShardFile
{
    public const string Extension = ".shard";
    private const int Version = 1;

    public static IEnumerable<string> In(string folder) => Directory.GetFiles(folder, $"*{Extension}").Order(StringComparer.Ordinal);

    public static StudyShard Read(string path)
    {
        using var file = InputFile.OpenPath(path);
        return StudyShard.Read(file, path);
    }

    public static void Write(string path, StudyShard shard, Invocation run)
    {
        var attachment = new JsonObject
        {
            ["version"] = Version,
            ["settings"] = run.Settings.ToJson(),
            ["warnings"] = new JsonArray([.. run.Settings.Warnings.Concat(run.Warnings).Select(Settings.JsonOf)]),
        };
        AtomicFile.Write(path, (shard with { Attachment = attachment.ToJsonString() }).Write);
    }

    public static Settings SettingsOf(StudyShard shard, CliCommand command)
    {
        try
        {
            if (
                JsonNode.Parse(shard.Attachment) is JsonObject json
                && (int?)json["version"] == Version
                && (json["settings"], json["warnings"]) is (JsonObject values, JsonArray warnings)
            )
            {
                var settings = new Settings(command, [], ConfigFile.Parse(values.ToJsonString(), shard.Name, command, []))
                {
                    Warnings = [.. warnings.GetValues<string>()],
                };

                // What the study left out must not come back as a default.
                foreach (var absent in command.AllSettings.Where(setting => !settings.IsGiven(setting)))
                {
                    settings.Resolve(absent, null);
                }

                return settings;
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            // Refused below, like any other attachment that is not ours.
        }

        throw new InputException($"{shard.Name} was not written by this version of {App.Name}. Merge it with the program that wrote it.");
    }
}
