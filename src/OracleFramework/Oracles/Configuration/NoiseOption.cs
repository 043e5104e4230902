using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles;

/// <summary>The option that every oracle made of learners has, as in <c>auto:noise=squares</c>.</summary>
internal static class NoiseOption
{
    private const string Key = "noise";

    /// <summary>The method asked for, if any, and the other settings. An oracle with its own option of this name keeps it.</summary>
    public static (NoiseMethod? Method, NamedSettings Others) Split(NamedSettings spec, OracleDefinition definition)
    {
        static bool IsKey(string name) => name.Equals(Key, StringComparison.OrdinalIgnoreCase);
        if (definition.Options.Any(option => IsKey(option.Name)) || spec.Settings.FirstOrDefault(setting => IsKey(setting.Key)).Value is not { } text)
        {
            return (null, spec);
        }

        var method = text.ToLowerInvariant() switch
        {
            "shape" => NoiseMethod.Shape,
            "squares" => NoiseMethod.Squares,
            _ => throw new InputException($"'{Key}' of '{spec.Name}' must be shape or squares, not '{text}'."),
        };
        return (method, spec with { Settings = [.. spec.Settings.Where(setting => !IsKey(setting.Key))] });
    }

    public static IOracle Apply(NoiseMethod? method, IOracle oracle) =>
        method is not { } noise ? oracle
        : oracle is ResidualOracle residual ? residual.With(noise)
        : throw new InputException($"'{oracle.Name}' learns its sd in its own way, so it has no option '{Key}'.");
}
