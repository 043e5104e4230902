namespace OracleFramework.Data;

/// <summary>What the rest of a file shows of its decimal mark, for a column whose own numbers do not.</summary>
internal readonly record struct DecimalEvidence(char? Delimiter, Mark Shown)
{
    private const int SampledRecords = 50;

    /// <summary>Looks at every column of the first rows.</summary>
    public DecimalEvidence From(RecordBlock block, int first)
    {
        var shown = Mark.None;
        for (var record = first; record < Math.Min(block.Count, first + SampledRecords); record++)
        {
            foreach (var field in block[record])
            {
                if (field.Form != CellForm.Number && NumberText.TryParse(block.BytesOf(field), out _, out var mark))
                {
                    shown |= mark & (Mark.Point | Mark.Comma);
                }
            }
        }

        // In a column that nobody asked for, "1,2" between commas is more often a list than a number.
        return this with
        {
            Shown = Delimiter == ',' ? shown & Mark.Point : shown,
        };
    }
}
