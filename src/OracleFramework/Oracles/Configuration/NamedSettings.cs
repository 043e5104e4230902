using Microsoft.Extensions.Configuration;

namespace OracleFramework.Oracles;

/// <summary>A name with unchecked settings: <c>NAME:key=value:key=value</c>.</summary>
internal sealed record NamedSettings(string Name, IReadOnlyList<KeyValuePair<string, string>> Settings)
{
    public static NamedSettings Parse(string text)
    {
        var parts = text.Split(':', StringSplitOptions.TrimEntries);
        var settings = new OrderedDictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var part in parts.Skip(1))
        {
            if (part.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
            {
                throw new InputException($"'{part}' in '{text}' is not a setting; write NAME:key=value, as in knn:k=30.");
            }

            if (!settings.TryAdd(key, value))
            {
                throw new InputException($"'{key}' is set twice in '{text}'.");
            }
        }

        return new NamedSettings(parts[0].ToLowerInvariant(), [.. settings]);
    }

    public static NamedSettings FromConfiguration(IConfiguration configuration)
    {
        if (configuration is IConfigurationSection { Value.Length: > 0 } section)
        {
            return Parse(section.Value);
        }

        var place = configuration is IConfigurationSection named ? $"'{named.Path}'" : "the configuration";
        var name = configuration["name"] ?? throw new InputException($"The oracle in {place} needs a 'name', or a 'mean' and a 'variance'.");
        var settings = configuration
            .GetChildren()
            .Where(child => !child.Key.Equals("name", StringComparison.OrdinalIgnoreCase))
            .Select(child =>
                $":{child.Key}={child.Value ?? throw new InputException($"'{child.Path}' must be a number. Put an oracle's options beside its 'name'.")}"
            );
        return Parse(name + string.Concat(settings));
    }

    public override string ToString() => Name + string.Concat(Settings.Select(setting => $":{setting.Key}={setting.Value}"));
}
