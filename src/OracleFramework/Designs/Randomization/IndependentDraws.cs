namespace OracleFramework.Designs;

/// <summary>Draws each unit on its own. The arms share the line from 0 to 1, the control last, and the ticket points into it.</summary>
internal sealed class IndependentDraws : IRandomizer
{
    public static IndependentDraws Instance { get; } = new();

    public void Draw(ReadOnlySpan<uint> tickets, ArmColumns probabilities, BatchProgress progress, Span<int> arms)
    {
        for (var row = 0; row < arms.Length; row++)
        {
            var point = Lottery.Point(tickets[row]);

            // Each arm that ends before the point is passed over; past the control lies NotEnrolled.
            var arm = probabilities.Arms - 1;
            var end = 0.0;
            for (var passed = arm; passed >= Arm.Control; passed--)
            {
                end += probabilities[passed, row];
                arm -= point >= end ? 1 : 0;
            }

            arms[row] = arm;
        }
    }
}
