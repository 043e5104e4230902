using System.Numerics.Tensors;

namespace OracleFramework.Designs;

/// <summary>Rescales each arm's probabilities to sum to a whole number of units, so that a draw which keeps those sums never passes the budget.</summary>
internal static class WholeCounts
{
    private const double RoundOff = 1e-9;

    // Each pass can double a probability, and none starts more than this many doublings from where it ends.
    private const int MostPasses = 64;

    public static void Rescale(ArmColumns probabilities, Costs costs, decimal budget)
    {
        var expected = probabilities.Sums();
        var counts = Counts(expected, probabilities.Rows, costs, budget);

        // Lowering first makes the room that raising needs.
        foreach (var arm in Enumerable.Range(0, counts.Length).OrderBy(arm => counts[arm] > expected[arm]))
        {
            if (counts[arm] <= expected[arm])
            {
                TensorPrimitives.Multiply(probabilities[arm], counts[arm] / expected[arm], probabilities[arm]);
            }
            else
            {
                Raise(probabilities, arm, counts[arm] - expected[arm]);
            }
        }
    }

    /// <summary>Rounds down, but to at least one so that every probability stays positive, and spends what is left on the arms that lost most.</summary>
    private static int[] Counts(double[] expected, int candidates, Costs costs, decimal budget)
    {
        var counts = Array.ConvertAll(expected, units => Math.Max(1, (int)units));
        var arms = Spans.AllRows(counts.Length);
        bool IsTooMany() => costs.Total(counts) > budget || counts.Sum() > candidates;
        while (IsTooMany())
        {
            counts[arms.Where(arm => counts[arm] > 1).MaxBy(arm => counts[arm] * costs[arm])]--;
        }

        for (var open = arms.ToList(); open.Count > 0;)
        {
            var neediest = open.MaxBy(arm => expected[arm] - counts[arm]);
            counts[neediest]++;
            if (IsTooMany())
            {
                counts[neediest]--;
                open.Remove(neediest);
            }
        }

        return counts;
    }

    /// <summary>In proportion, as far as each candidate's chance of enrolment has room below 1.</summary>
    private static void Raise(ArmColumns probabilities, int arm, double missing)
    {
        var own = probabilities[arm];
        for (var pass = 0; pass < MostPasses && missing > RoundOff; pass++)
        {
            var room = probabilities.RowSums();
            for (var row = 0; row < room.Length; row++)
            {
                room[row] = Math.Clamp(1 - room[row], 0, own[row]);
            }

            var totalRoom = room.Sum();
            var share = totalRoom > missing ? missing / totalRoom : 1;
            TensorPrimitives.MultiplyAdd(room, share, own, own);
            missing -= share * totalRoom;
        }
    }
}
