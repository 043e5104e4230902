using System.Globalization;

namespace OracleFramework.Oracles;

/// <summary>A numeric setting of an oracle or scenario.</summary>
/// <param name="Name">The key, in camelCase.</param>
/// <param name="Description">What it does, in a sentence.</param>
/// <param name="Minimum">The least valid value.</param>
/// <param name="Maximum">The greatest valid value.</param>
public sealed record OracleOption(string Name, string Description, double Minimum, double Maximum)
{
    /// <summary>Whether only whole numbers are valid.</summary>
    public bool IsInteger { get; init; }

    /// <summary>The value when none is given. Null means that it is tuned from the data.</summary>
    public double? Default { get; init; }

    /// <summary>The value of the text, or null for "auto" where the option can be tuned.</summary>
    internal double? Parse(string owner, string text)
    {
        if (Default is null && text.Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= Minimum
            && value <= Maximum
            && (!IsInteger || double.IsInteger(value))
            ? value
            : throw new InputException(
                FormattableString.Invariant(
                    $"'{Name}' of '{owner}' must be a {(IsInteger ? "whole " : "")}number from {Minimum} to {Maximum}{(Default is null ? ", or auto" : "")}, not '{text}'."
                )
            );
    }
}
