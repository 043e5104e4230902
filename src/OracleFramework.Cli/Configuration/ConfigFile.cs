using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Files;
using OracleFramework.Data;
using OracleFramework.Oracles;

namespace OracleFramework.Cli.Configuration;

/// <summary>Reads settings from a flat JSON object whose keys are the flags in camelCase.</summary>
internal static class ConfigFile
{
    public const int MostBytes = 1 << 20;
    public const int MostDepth = 8;

    public static Dictionary<string, object[]> Read(string path, CliCommand command, List<Notice> notices) =>
        Parse(Decode(path), path, command, notices);

    public static Dictionary<string, object[]> Parse(string json, string name, CliCommand command, List<Notice> notices)
    {
        try
        {
            using var document = JsonDocument.Parse(
                json,
                new JsonDocumentOptions
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = MostDepth,
                }
            );
            return Values(document.RootElement, command, name, notices);
        }
        catch (JsonException error)
        {
            throw new InputException($"{name} is not valid JSON on line {error.LineNumber + 1}: {error.Message.Split(" LineNumber:")[0]}", error);
        }
        catch (Exception error) when (error is InputException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
    }

    private static Dictionary<string, object[]> Values(JsonElement root, CliCommand command, string name, List<Notice> notices)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            throw new InputException("a configuration is one JSON object, such as { \"seed\": 7 }.");
        }

        var values = new Dictionary<string, object[]>();
        var seen = new HashSet<string>();
        var foreign = new List<string>();
        foreach (var property in root.EnumerateObject().Where(property => property.Name != "$schema"))
        {
            var (key, quoted) = (Fold(property.Name), SafeText.Quote(property.Name));
            bool Matches(Setting setting) => Fold(setting.Name) == key;
            var own = command.AllSettings.FirstOrDefault(Matches);
            var setting = own
                ?? App.Commands.SelectMany(other => other.AllSettings).FirstOrDefault(Matches)
                ?? throw new InputException(
                    $"unknown key {quoted}. Valid keys for {command.Name}: {string.Join(", ", command.AllSettings.Where(valid => !valid.IsFlagOnly).Select(valid => valid.Key))}."
                );
            if (setting.IsFlagOnly || !seen.Add(key))
            {
                throw new InputException(
                    setting.IsFlagOnly
                        ? $"{quoted} cannot be set by a file. Give {setting.Label} on the command line."
                        : $"{quoted} is set twice. Keep one."
                );
            }

            if (own is null)
            {
                foreign.Add(property.Name);
            }
            else if (property.Value.ValueKind != JsonValueKind.Null)
            {
                values[own.Name] = Items(own, property.Value, quoted);
            }
        }

        if (foreign.Count > 0)
        {
            var message = $"{name}: ignored {string.Join(", ", foreign.Select(SafeText.Quote))}, which {command.Name} does not use.";
            notices.Add(new Notice("unused-keys", message).With("file", name).With("keys", foreign));
        }

        return values;
    }

    private static object[] Items(Setting setting, JsonElement value, string place)
    {
        string TextOf(JsonElement item) =>
            item.ValueKind switch
            {
                JsonValueKind.String => item.GetString()!,
                JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => item.GetRawText(),
                JsonValueKind.Object when setting.Kind == ValueKind.Oracle => OracleText(item),
                _ => throw new InputException(
                    $"{place} must be {(setting.IsList ? "a list of plain values" : "a plain value")}, not {SafeText.Quote(item.GetRawText())}."
                ),
            };

        if (value.GetRawText().Replace(@"\\", "", StringComparison.Ordinal).Contains(@"\u0000", StringComparison.Ordinal))
        {
            throw new InputException($"{place} holds a NUL character. Remove it.");
        }

        string[] texts = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(TextOf)] : [.. setting.Split(TextOf(value))];
        texts = setting.Gather(texts);
        return setting.IsList || texts.Length == 1
            ? Array.ConvertAll(texts, text => setting.Parse(text, place))
            : throw new InputException($"{place} has {texts.Length} values, and this command takes one.");
    }

    private static string OracleText(JsonElement oracle)
    {
        var leaves = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        void Add(string path, JsonElement value)
        {
            if (value.ValueKind == JsonValueKind.Object)
            {
                value.EnumerateObject().ToList().ForEach(child => Add($"{path}:{child.Name}", child.Value));
            }
            else if (value.ValueKind != JsonValueKind.Null && !leaves.TryAdd(path, value.ToString()))
            {
                throw new InputException($"{SafeText.Quote(path)} is set twice. Keep one.");
            }
        }

        Add("oracle", oracle);
        return OracleSpec.FromConfiguration(new ConfigurationBuilder().AddInMemoryCollection(leaves).Build().GetSection("oracle")).ToString();
    }

    private static string Fold(string key) => string.Concat(key.Where(letter => letter is not ('-' or '_' or ' '))).ToLowerInvariant();

    private static string Decode(string path)
    {
        using var file = InputFile.OpenPath(path);
        var bytes = new byte[MostBytes + 1];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > MostBytes)
        {
            throw new InputException(
                $"{path} is larger than a configuration may be, {MostBytes >> 20} MB. Check that --config names the right file."
            );
        }

        // JSON starts with an ASCII character, so a zero byte beside it gives away UTF-16 without a byte-order mark.
        Encoding encoding = bytes[0] == 0 || bytes[1] == 0 ? new UnicodeEncoding(bigEndian: bytes[0] == 0, byteOrderMark: false) : Encoding.UTF8;
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), encoding, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd();
        return text.IndexOf('\uFFFD') is var bad and >= 0
            ? throw new InputException($"{path} is not UTF-8 or UTF-16 text on line {text.AsSpan(0, bad).Count('\n') + 1}. Save it as UTF-8.")
            : text;
    }
}
