using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>
/// How one batch is assigned: immutable and thread-safe. Without covariates an exact number of its places is treated,
/// chosen uniformly. With them, each unit is treated with a probability that depends on its covariates and its group.
/// </summary>
public sealed class BatchPolicy
{
    private const string Kind = "batch-policy";
    private const double TicketScale = 1.0 / (1L << 32);

    internal BatchPolicy(int batch, int start, int size) => (Batch, Start, Size) = (batch, start, size);

    /// <summary>The batch's number, from 1.</summary>
    public int Batch { get; }

    /// <summary>The position of its first unit in the experiment, from 0.</summary>
    public int Start { get; }

    /// <summary>Its number of places.</summary>
    public int Size { get; }

    /// <summary>What was learned, in words.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The exact number treated, for a batch that ignores covariates.</summary>
    internal int? TreatedCount { get; init; }

    internal IAllocation[] Groups { get; init; } = [];

    /// <summary>Restores a policy from <see cref="ToState"/>. It gives the same probabilities in every release.</summary>
    public static BatchPolicy FromState(ModelState state, OracleRegistry registry) => ModelState.Restore(state, Kind, () => new BatchPolicy(
                state.Integers("batch")[0],
                state.Integers("start")[0],
                state.Integers("size")[0]
            )
    {
        TreatedCount = state.Integers("treatedCount") is [var count] ? count : null,
        Groups = [.. state.Children("groups").Select(group => LearnedAllocation.FromState(group, registry))],
        Notes = state.Texts("notes"),
    });

    /// <summary>The group, 1 or 2, of the unit at a position. Units alternate by arrival; without covariates all are in group 1.</summary>
    public int GroupOf(int position) => TreatedCount is null ? Design.GroupOf(position) : 1;

    /// <summary>The probability of treatment that each unit would have in a group.</summary>
    public double[] Probabilities(int group, Covariates units, RunContext? context = null)
    {
        Require.InRange("group", group, 1, 2);
        return TreatedCount is { } count ? [.. Enumerable.Repeat((double)count / Size, units.Rows)] : Groups[group - 1].Probabilities(units, context);
    }

    /// <summary>Assigns consecutive units. The result does not depend on how the batch is cut into calls.</summary>
    /// <param name="seed">The experiment's secret.</param>
    /// <param name="position">The position of the first of these units in the experiment.</param>
    /// <param name="treatedSoFar">How many earlier units of this batch are treated.</param>
    /// <param name="units">The units' covariates; they must fit in the batch.</param>
    /// <param name="context">Threads and cancellation.</param>
    public (bool[] Treated, double[] Propensities) Assign(long seed, int position, int treatedSoFar, Covariates units, RunContext? context = null)
    {
        if (position < Start || units.Rows > Start + Size - position)
        {
            throw new InputException(
                $"Batch {Batch} holds positions {Start} to {Start + Size - 1}; {units.Rows} unit(s) from position {position} do not fit."
            );
        }

        var (treated, propensities) = (new bool[units.Rows], new double[units.Rows]);
        using var lottery = new Lottery(seed);
        Assign(lottery.Tickets(0, position, units.Rows), position, treatedSoFar, units, treated, propensities, context);
        return (treated, propensities);
    }

    /// <summary>The policy as plain data. It is refused if its oracle's models cannot be saved.</summary>
    public ModelState ToState() =>
        new ModelState(Kind)
            .SetIntegers("batch", Batch)
            .SetIntegers("start", Start)
            .SetIntegers("size", Size)
            .SetIntegers("treatedCount", TreatedCount is { } count ? [count] : [])
            .Set("groups", Array.ConvertAll(Groups, ModelState.Of))
            .Set("notes", Notes.ToArray());

    internal static bool Wins(uint ticket, double probability) => (ticket + 0.5) * TicketScale < probability;

    internal void Assign(
        ReadOnlySpan<uint> tickets,
        int position,
        int treatedSoFar,
        Covariates units,
        Span<bool> treated,
        Span<double> propensities,
        RunContext? context
    )
    {
        if (TreatedCount is { } count)
        {
            propensities.Fill((double)count / Size);
            DrawWithoutReplacement(tickets, count - treatedSoFar, Start + Size - position, treated);
            return;
        }

        for (var first = 0; first < Math.Min(2, units.Rows); first++)
        {
            var rows = new int[(units.Rows - first + 1) / 2];
            for (var i = 0; i < rows.Length; i++)
            {
                rows[i] = first + (2 * i);
            }

            Probabilities(GroupOf(position + first), units.Take(rows), context).Scatter(rows, propensities);
        }

        for (var row = 0; row < treated.Length; row++)
        {
            treated[row] = Wins(tickets[row], propensities[row]);
        }
    }

    /// <summary>Treats each place with probability (still to treat)/(places left), which makes every subset of that size equally likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawWithoutReplacement(ReadOnlySpan<uint> tickets, long toTreat, long places, Span<bool> treated)
    {
        var arms = MemoryMarshal.AsBytes(treated)[..tickets.Length];
        for (var row = 0; row < tickets.Length; row++)
        {
            // The sign bit is the comparison, without a branch.
            var isTreated = (long)((ulong)(((tickets[row] * places--) >> 32) - toTreat) >> 63);
            arms[row] = (byte)isTreated;
            toTreat -= isTreated;
        }
    }
}
