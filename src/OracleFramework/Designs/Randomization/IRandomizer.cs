namespace OracleFramework.Designs;

/// <summary>Turns probabilities into arms. Without a frame, a unit's arm depends on its own ticket and earlier units alone, so a batch can be drawn in pieces.</summary>
internal interface IRandomizer
{
    int TicketsPerUnit(int arms) => 1;

    /// <summary>Gives each of some consecutive units an arm, or <see cref="Arm.NotEnrolled"/>, with exactly its probabilities.</summary>
    void Draw(ReadOnlySpan<uint> tickets, ArmColumns probabilities, BatchProgress progress, Span<int> arms);
}

/// <summary>Where a batch stands before a draw.</summary>
/// <param name="PlacesLeft">Its free places, those about to be drawn included.</param>
/// <param name="Drawn">Its earlier units in each arm; null if there are none.</param>
internal readonly record struct BatchProgress(int PlacesLeft, int[]? Drawn = null);
