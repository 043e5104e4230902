using System.Text;

namespace OracleFramework.Data;

/// <summary>Recognises the rows that people add to a table: units below the header, and totals at the end.</summary>
internal static class Annotations
{
    private const int SampledRecords = 20;

    private static readonly string[] _totalLabels = ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal"];

    /// <summary>A bad value in the first row must stay an error, so units need brackets, or a distinct short word over several columns of numbers.</summary>
    public static bool IsUnits(RecordBlock block, int record, Header header)
    {
        var fields = block[record].ToArray();
        int[] below = [.. Enumerable.Range(record + 1, Math.Min(SampledRecords, block.Count - record - 1)).Where(row => block.UsedWidth(row) > 0 && header.Holds(block, row))];
        var cells = fields.Take(header.NamedWidth).Index().Where(cell => cell.Item.Length > 0).Select(cell => (Column: cell.Index, Text: block.TextOf(cell.Item).Trim())).ToArray();
        if (Array.Exists(fields, field => field.Length > 0 && block.IsNumber(field)))
        {
            return false;
        }

        var overNumbers = cells.Where(cell => HoldsNumbers(cell.Column)).Select(cell => cell.Text).ToArray();
        return overNumbers.Length > 0 && (cells.All(cell => cell.Text is ['(', .., ')'] or ['[', .., ']'])
            || (overNumbers.Length == cells.Length && overNumbers.Distinct().Count(text => !MissingValues.IsUsual(text) && !MissingValues.IsPlaceholder(text)) > 1));

        bool HoldsNumbers(int column) => 2 * below.Count(row => block[row][column].Length > 0 && block.IsNumber(block[row][column])) > below.Length;
    }

    public static bool HasTotalLabel(RecordBlock block, int record)
    {
        foreach (var field in block[record])
        {
            if (field.Length > 0 && field.Form != CellForm.Number && block.Bytes[field.Start] >= 'A')
            {
                return field.Length is >= 3 and <= 12 && (block.Bytes[field.Start] | 0x20) is 't' or 's' or 'g' && IsTotalLabel(block.BytesOf(field).TrimEnd((byte)':'));
            }
        }

        return false;
    }

    /// <summary>Whether the label is the row's only text.</summary>
    public static bool IsNumbersAfterLabel(RecordBlock block, int record) => block[record].ToArray().Count(field => field.Length > 0 && !block.IsNumber(field)) == 1;

    private static bool IsTotalLabel(ReadOnlySpan<byte> text)
    {
        foreach (var label in _totalLabels)
        {
            if (Ascii.EqualsIgnoreCase(text, label))
            {
                return true;
            }
        }

        return false;
    }
}
