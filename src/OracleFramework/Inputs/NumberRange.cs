namespace OracleFramework;

/// <summary>Refuses numbers whose squares overflow.</summary>
internal static class NumberRange
{
    private const double Largest = 1e150;

    public static void Check(ReadOnlySpan<double> values, string subject, bool allowMissing)
    {
        for (var row = 0; row < values.Length; row++)
        {
            if (!(Math.Abs(values[row]) <= Largest) && !(allowMissing && double.IsNaN(values[row])))
            {
                throw new InputException(
                    FormattableString.Invariant($"{subject} is {values[row]} in row {row + 1}; it must be a number between -1e150 and 1e150.")
                );
            }
        }
    }
}
