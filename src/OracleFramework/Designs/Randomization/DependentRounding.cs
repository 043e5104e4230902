namespace OracleFramework.Designs;

/// <summary>
/// Draws a frame's batch so that each candidate has exactly its probabilities, and each arm of each group exactly their sum, which must be whole
/// (Gandhi, Khuller, Parthasarathy and Srinivasan 2006). A group's draws use its own tickets alone.
/// </summary>
internal sealed class DependentRounding(GroupSplit split, int start) : IRandomizer
{
    public int TicketsPerUnit(int arms) => arms;

    public void Draw(ReadOnlySpan<uint> tickets, ArmColumns probabilities, BatchProgress progress, Span<int> arms)
    {
        var perUnit = TicketsPerUnit(probabilities.Arms);
        UndecidedUnits[] groups = [.. Enumerable.Range(0, GroupSplit.Groups).Select(_ => new UndecidedUnits(probabilities.Arms))];
        for (var row = 0; row < arms.Length; row++)
        {
            groups[split.GroupOf(start + row) - 1].Add(row, probabilities, tickets.Slice(row * perUnit, perUnit), arms);
        }

        foreach (var group in groups)
        {
            group.Finish(arms);
        }
    }
}
