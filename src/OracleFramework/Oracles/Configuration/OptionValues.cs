namespace OracleFramework.Oracles;

/// <summary>The checked values of an oracle's options.</summary>
public sealed class OptionValues
{
    private readonly Dictionary<string, double?> _values;

    internal OptionValues(string owner, IReadOnlyList<OracleOption> options, IEnumerable<KeyValuePair<string, string>> given)
    {
        _values = options.ToDictionary(option => option.Name, option => option.Default);
        foreach (var (key, text) in given)
        {
            var option = options.FirstOrDefault(option =>
                option.Name.Equals(key.Replace("-", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase)
            )
                ?? throw new InputException(
                    $"'{owner}' has no option '{key}'. "
                        + (options.Count == 0 ? "It takes none." : $"Valid options: {string.Join(", ", _values.Keys)}.")
                );
            _values[option.Name] = option.Parse(owner, text);
        }
    }

    /// <summary>The value given, else the default, else null: tune it.</summary>
    public double? Number(string name) => _values[name];

    /// <summary><see cref="Number"/> for a whole-number option.</summary>
    public int? WholeNumber(string name) => (int?)_values[name];
}
