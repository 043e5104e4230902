namespace OracleFramework;

/// <summary>Checks of settings, with uniform messages.</summary>
internal static class Require
{
    public static void InRange(string setting, double? value, double least, double most)
    {
        if (value is { } given && !(given >= least && given <= most))
        {
            throw new InputException(FormattableString.Invariant($"{setting} must be from {least} to {most}, not {given}."));
        }
    }

    public static void OneOf(string setting, string? value, IReadOnlyList<string> choices)
    {
        if (value is not null && !choices.Contains(value))
        {
            throw new InputException($"Unknown {setting} '{value}'. Valid choices: {string.Join(", ", choices)}.");
        }
    }

    public static void SomeAndDistinct<T>(string setting, IReadOnlyCollection<T> values)
    {
        if (values.Count == 0)
        {
            throw new InputException($"Give at least one {setting}.");
        }

        if (values.GroupBy(value => value).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new InputException($"The {setting} '{repeated.Key}' is given twice.");
        }
    }
}
