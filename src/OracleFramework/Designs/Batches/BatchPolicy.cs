using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>
/// How one batch is assigned: immutable and thread-safe. Without covariates each arm gets an exact number of its places,
/// chosen uniformly. With them, a unit's probability of each arm depends on its covariates and its group.
/// </summary>
public sealed class BatchPolicy
{
    private readonly IAllocation[] _groups;

    internal BatchPolicy(int batch, Range places, IAllocation[] groups, IRandomizer randomizer)
    {
        (Batch, Start, Size) = (batch, places.Start.Value, places.End.Value - places.Start.Value);
        (_groups, Randomizer) = (groups, randomizer);
    }

    /// <summary>The batch's number, from 1.</summary>
    public int Batch { get; }

    /// <summary>The position of its first unit in the experiment, from 0.</summary>
    public int Start { get; }

    /// <summary>Its number of places.</summary>
    public int Size { get; }

    /// <summary>The number of arms, with the control.</summary>
    public int Arms { get; internal init; } = Arm.Two;

    /// <summary>What was learned, in words.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal int End => Start + Size;

    internal IRandomizer Randomizer { get; }

    internal GroupSplit Split { get; init; }

    /// <summary>Whether its places are a frame's candidates, of whom only some are enrolled.</summary>
    internal bool HasFrame { get; init; }

    internal FittedHistory? History { get; init; }

    internal bool HasGroups => _groups.Length > 1;

    /// <summary>Restores a policy from <see cref="ToState"/>. It gives the same probabilities in every release.</summary>
    public static BatchPolicy FromState(ModelState state, OracleRegistry registry) => PolicyFormat.Read(state, registry);

    /// <summary>The group, 1 or 2, of the unit at a position. Each arriving pair has one of each; without covariates all are in group 1.</summary>
    public int GroupOf(int position) => HasGroups ? Split.GroupOf(position) : 1;

    /// <summary>The probability of treatment that each unit would have in a group.</summary>
    public double[] Probabilities(int group, Covariates units, RunContext? context = null)
    {
        RequireTwoArms(nameof(ArmProbabilities));
        return ArmProbabilities(group, units, context)[Arm.Treated];
    }

    /// <summary>For each arm, the control first: the probability of it that each unit would have in a group.</summary>
    public double[][] ArmProbabilities(int group, Covariates units, RunContext? context = null)
    {
        RequireNoFrame();
        Require.InRange("group", group, 1, GroupSplit.Groups);
        var probabilities = ArmColumns.Zeros(Arms, units.Rows);
        AllocationOf(group).Allocate(units, probabilities, context);
        return probabilities.ToArrays();
    }

    /// <summary>Assigns consecutive units. The result does not depend on how the batch is cut into calls.</summary>
    /// <param name="seed">The experiment's secret.</param>
    /// <param name="position">The position of the first of these units in the experiment.</param>
    /// <param name="treatedSoFar">How many earlier units of this batch are treated.</param>
    /// <param name="units">The units' covariates; they must fit in the batch.</param>
    /// <param name="context">Threads and cancellation.</param>
    public (bool[] Treated, double[] Propensities) Assign(long seed, int position, int treatedSoFar, Covariates units, RunContext? context = null)
    {
        RequireTwoArms(nameof(AssignArms));
        var (arms, probabilities) = AssignArms(seed, position, [position - Start - treatedSoFar, treatedSoFar], units, context);
        return (Array.ConvertAll(arms, arm => arm == Arm.Treated), probabilities[Arm.Treated]);
    }

    /// <summary>As <see cref="Assign"/>, for any number of arms.</summary>
    /// <param name="seed">The experiment's secret.</param>
    /// <param name="position">The position of the first of these units in the experiment.</param>
    /// <param name="soFarByArm">How many earlier units of this batch are in each arm, the control first.</param>
    /// <param name="units">The units' covariates; they must fit in the batch.</param>
    /// <param name="context">Threads and cancellation.</param>
    /// <returns>Each unit's arm, with 0 the control; and for each arm, each unit's probability of it.</returns>
    public (int[] Arms, double[][] Probabilities) AssignArms(long seed, int position, IReadOnlyList<int> soFarByArm, Covariates units, RunContext? context = null)
    {
        RequireNoFrame();
        if (soFarByArm.Count != Arms)
        {
            throw new InputException($"Give the number of this batch's earlier units in each of the {Arms} arms.");
        }

        if (position < Start || units.Rows > End - position)
        {
            throw new InputException(
                $"Batch {Batch} holds positions {Start} to {End - 1}; {units.Rows} unit(s) from position {position} do not fit."
            );
        }

        var probabilities = ArmColumns.Zeros(Arms, units.Rows);
        Allocate(position, units, probabilities, context);

        using var lottery = new Lottery(seed);
        var arms = new int[units.Rows];
        var progress = new BatchProgress(End - position, Drawn: [.. soFarByArm]);
        Randomizer.Draw(lottery.Tickets(Lottery.LiveReplication, position, units.Rows), probabilities, progress, arms);
        return (arms, probabilities.ToArrays());
    }

    /// <summary>Chooses whom to enrol of a frame's batch, and their arms, within the batch's budget.</summary>
    /// <param name="seed">The experiment's secret.</param>
    /// <param name="candidates">The covariates of all the batch's places, in the order of <see cref="Design.Shuffle"/>.</param>
    /// <param name="context">Threads and cancellation.</param>
    /// <returns>A row for each candidate, with no outcomes yet.</returns>
    public TrialData Enrol(long seed, Covariates candidates, RunContext? context = null)
    {
        if (!HasFrame || candidates.Rows != Size)
        {
            throw new InputException(
                HasFrame ? $"Batch {Batch} has {Size} candidates, but {candidates.Rows} were given." : "This design has no frame to enrol from."
            );
        }

        using var lottery = new Lottery(seed);
        var (probabilities, arms) = (ArmColumns.Zeros(Arms, Size), new int[Size]);
        Draw(candidates, lottery, Lottery.LiveReplication, probabilities, arms, context);
        return TrialData.Of(
            new Trial
            {
                ArmCount = probabilities.Arms,
                Arms = arms,
                Outcomes = Array.ConvertAll(arms, _ => double.NaN),
                Probabilities = probabilities,
                HasFrame = true,
            }
        );
    }

    /// <summary>The policy as plain data. It is refused if its oracle's models cannot be saved.</summary>
    public ModelState ToState() => PolicyFormat.Write(this, _groups);

    /// <summary>A policy that ignores covariates. An arm's logged probability is its count over the batch's size.</summary>
    internal static BatchPolicy WithCounts(int batch, Range places, ExactCounts exact, FittedHistory? history = null)
    {
        double size = places.End.Value - places.Start.Value;
        var shares = Array.ConvertAll(exact.Counts, count => count / size);
        Arm.GiveControlTheRest(shares);
        return new BatchPolicy(batch, places, [new FixedAllocation(shares)], exact) { Arms = shares.Length, History = history };
    }

    internal IAllocation AllocationOf(int group) => _groups[HasGroups ? group - 1 : 0];

    /// <summary>Writes the probabilities and arms of the whole batch.</summary>
    internal void Draw(Covariates units, Lottery lottery, long replication, ArmColumns probabilities, Span<int> arms, RunContext? context)
    {
        Allocate(Start, units, probabilities, context);
        var perUnit = Randomizer.TicketsPerUnit(probabilities.Arms);
        Randomizer.Draw(lottery.Tickets(replication, Start * perUnit, Size * perUnit), probabilities, new BatchProgress(Size), arms);
    }

    /// <summary>Writes the probabilities of consecutive units, each from its own group's allocation.</summary>
    internal void Allocate(int position, Covariates units, ArmColumns probabilities, RunContext? context)
    {
        if (!HasGroups)
        {
            _groups[0].Allocate(units, probabilities, context);
            return;
        }

        for (var group = 1; group <= _groups.Length; group++)
        {
            if (RowsOf(group, position, units.Rows) is [_, ..] rows)
            {
                var own = ArmColumns.Zeros(probabilities.Arms, rows.Length);
                AllocationOf(group).Allocate(units.Take(rows), own, context);
                own.Scatter(rows, probabilities);
            }
        }
    }

    /// <summary>Which of some consecutive units are in a group, counted from the first of them.</summary>
    internal int[] RowsOf(int group, int position, int count) => Spans.RowsWhere(count, row => GroupOf(position + row) == group);

    private void RequireTwoArms(string otherwise)
    {
        if (Arms != Arm.Two)
        {
            throw new InputException($"This design has {Arms} arms, which one probability cannot describe. Call {otherwise} instead.");
        }
    }

    private void RequireNoFrame()
    {
        if (HasFrame)
        {
            throw new InputException("This design enrols from a frame, so a unit's chances depend on the other candidates. Enrol the whole batch instead.");
        }
    }
}
