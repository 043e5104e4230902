using System.Text.Json.Nodes;

namespace OracleFramework.Cli.Configuration;

/// <summary>The JSON Schema of a configuration file, from the commands' declared settings.</summary>
internal static class ConfigSchema
{
    private const string Definitions = """
        {
          "learner": {
            "anyOf": [
              { "type": "string" },
              { "type": "object", "required": ["name"], "properties": { "name": { "type": "string" } }, "additionalProperties": { "type": ["number", "string"] } }
            ]
          },
          "oracle": {
            "anyOf": [
              { "$ref": "#/$defs/learner" },
              {
                "type": "object",
                "required": ["mean", "variance"],
                "properties": { "mean": { "$ref": "#/$defs/learner" }, "variance": { "$ref": "#/$defs/learner" } },
                "additionalProperties": false
              }
            ]
          }
        }
        """;

    public static JsonObject Build()
    {
        var properties = new JsonObject { ["$schema"] = new JsonObject { ["type"] = "string" } };
        var uses = App.Commands.SelectMany(command =>
            command.AllSettings.Where(setting => !setting.IsFlagOnly).Select(setting => (Command: command.Name, Setting: setting))
        );
        foreach (var key in uses.GroupBy(use => use.Setting.Key).OrderBy(key => key.Key, StringComparer.Ordinal))
        {
            JsonNode[] shapes = [.. key.SelectMany(use => Shapes(use.Setting)).DistinctBy(shape => shape.ToJsonString())];
            var meanings = key.GroupBy(use => use.Setting.Description, use => use.Command).ToArray();
            var property = shapes is [JsonObject only] ? only : new JsonObject { ["anyOf"] = new JsonArray(shapes) };
            property.Insert(
                0,
                "description",
                string.Join('\n', meanings.Select(meaning => meanings.Length == 1 ? meaning.Key : $"{string.Join(", ", meaning)}: {meaning.Key}"))
            );
            properties[key.Key] = property;
        }

        return new JsonObject
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = $"{App.Name} configuration",
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = false,
            ["$defs"] = JsonNode.Parse(Definitions),
        };
    }

    private static IEnumerable<JsonObject> Shapes(Setting setting) =>
        setting.IsList ? [Item(setting), Typed("string"), ArrayOf(setting)]
        : setting.MayBeList ? [Item(setting), ArrayOf(setting)]
        : [Item(setting)];

    private static JsonObject ArrayOf(Setting setting) => new() { ["type"] = "array", ["items"] = Item(setting) };

    private static JsonObject Item(Setting setting) =>
        setting.Kind switch
        {
            ValueKind.Integer or ValueKind.Long => Typed("integer"),
            ValueKind.Number => Typed("number"),
            ValueKind.Switch => Typed("boolean"),
            ValueKind.Oracle => new JsonObject { ["$ref"] = "#/$defs/oracle" },
            _ when setting.Choices.Count > 0 => new JsonObject { ["enum"] = new JsonArray([.. setting.Choices.Select(Settings.JsonOf)]) },
            _ => new JsonObject { ["type"] = new JsonArray("string", "number") },
        };

    private static JsonObject Typed(string type) => new() { ["type"] = type };
}
