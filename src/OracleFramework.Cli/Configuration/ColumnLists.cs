using OracleFramework.Cli.Files;
using OracleFramework.Data;

namespace OracleFramework.Cli.Configuration;

/// <summary>
/// An outcome may be a list, and a propensity a list of ARM=VALUE. A column's name may hold commas and equals signs too,
/// so each is first sought as it was typed.
/// </summary>
internal static class ColumnLists
{
    private static readonly ListSetting<string> AnyList = Setting.Texts("list", "");

    public static TrialFile Read(InputFile input, TrialColumns columns, ReadOptions options)
    {
        var mayListOutcomes = columns.Outcome.Contains(',', StringComparison.Ordinal) && AnyList.Split(columns.Outcome).Any();
        var mayListArms = columns.Propensity?.Contains('=', StringComparison.Ordinal) == true;
        if (mayListOutcomes || mayListArms)
        {
            input.AllowRereading();
        }

        while (true)
        {
            try
            {
                return input.Read(stream => TrialReader.Read(stream, input.Name, columns, options), folder => TrialReader.Read(folder, columns, options));
            }
            catch (InputException error) when (mayListOutcomes && IsUnknown(columns.Outcome, error))
            {
                string[] outcomes = [.. AnyList.Split(columns.Outcome)];
                (columns, mayListOutcomes) = (columns with { Outcome = outcomes[0], OtherOutcomes = outcomes[1..] }, false);
            }
            catch (InputException error) when (mayListArms && IsUnknown(columns.Propensity!, error))
            {
                (columns, mayListArms) = (columns with { Propensity = null, ArmPropensities = ByArm(columns.Propensity!) }, false);
            }
        }
    }

    private static bool IsUnknown(string column, InputException error) =>
        error.Message.Contains($"there is no column {SafeText.Quote(column)}", StringComparison.Ordinal);

    private static Dictionary<string, string> ByArm(string list)
    {
        var sources = new Dictionary<string, string>();
        foreach (var item in AnyList.Split(list))
        {
            // An arm such as dose=10 is likelier than such a column.
            var split = item.LastIndexOf('=');
            if (split <= 0 || split == item.Length - 1 || !sources.TryAdd(item[..split].Trim(), item[(split + 1)..].Trim()))
            {
                throw new InputException($"{ColumnSettings.Propensity.Label} takes one ARM=COLUMN or ARM=NUMBER for each arm, so not {SafeText.Quote(item)}.");
            }
        }

        return sources;
    }
}
