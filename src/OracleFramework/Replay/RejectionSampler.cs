using System.Numerics.Tensors;
using OracleFramework.Designs;

namespace OracleFramework.Replay;

/// <summary>
/// Feeds a shuffled past trial to a design, each row at most once. A row whose arm had logged probability p, and would have q under the policy,
/// is accepted with probability (q/p)/M. M is the same for all rows of a batch, so the units accepted are a random sample of the population, assigned by the policy.
/// </summary>
internal sealed class RejectionSampler(Trial past, Design design, RandomSource random, bool hasHistory = false) : IUnitSource
{
    // The rows needed then exceed the rows at hand about once in a thousand shuffles, and such a shuffle is drawn again.
    private const double SdsToSpare = 3;

    private readonly int[] _order = random.Permutation(past.Rows);
    private readonly double[] _draws = [.. Enumerable.Range(0, past.Rows).Select(_ => random.NextDouble())];
    private readonly double[] _leastOfArm = LeastOfEachArm(past);
    private readonly int[] _nextOfArm = new int[past.ArmCount];
    private int _next;

    public TrialLog Log { get; } = new(past.ArmCount, design.N);

    /// <summary>The past row in each place of the replayed trial.</summary>
    public int[] Rows { get; } = new int[design.N];

    /// <summary>The least probability that any row had of any arm.</summary>
    public static double LeastProbability(Trial past) => LeastOfEachArm(past).Min();

    /// <summary>M, the most that q/p can be in a batch, which is also the mean number of rows that one unit takes.</summary>
    public static double RowsPerUnit(Design design, int batch, double leastProbability, bool hasHistory = false) =>
        (1 - ((design.Arms - 1) * design.FloorOf(batch, hasHistory))) / leastProbability;

    /// <summary>Whether the rows are enough for every policy that the design allows, with some to spare.</summary>
    public static bool Supports(int rows, double leastProbability, Design design, bool hasHistory)
    {
        var (needed, variance) = (0.0, 0.0);
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            var rowsPerUnit = RowsPerUnit(design, batch, leastProbability, hasHistory);
            needed += design.SizeOf(batch) * rowsPerUnit;
            variance += design.SizeOf(batch) * rowsPerUnit * (rowsPerUnit - 1);
        }

        return needed + (SdsToSpare * Math.Sqrt(variance)) <= rows;
    }

    public bool Assign(BatchPolicy policy, RunContext context)
    {
        var groups = Enumerable.Range(policy.Start, policy.Size).GroupBy(policy.GroupOf);
        var isFull = policy.Randomizer is ExactCounts exact
            ? FillCounts(policy, exact, context)
            : groups.All(places => FillGroup(policy, places.Key, [.. places], context));
        Log.Units = past.CovariatesOf(Rows);
        return isFull;
    }

    public void Observe(int start, int count) => past.Outcomes.Span.Gather(Rows.AsSpan(start, count)).CopyTo(Log.Outcomes, start);

    private static double[] LeastOfEachArm(Trial past) =>
        [.. Enumerable.Range(0, past.ArmCount).Select(arm => TensorPrimitives.Min(past.Probabilities![arm]))];

    private bool FillGroup(BatchPolicy policy, int group, int[] places, RunContext context)
    {
        var bound = RowsPerUnit(design, policy.Batch, _leastOfArm.Min(), hasHistory);
        Span<double> accepted = stackalloc double[past.ArmCount];
        var filled = 0;
        while (filled < places.Length && _next < _order.Length)
        {
            // No more candidates than places, so that none is looked at and then wasted.
            var candidates = _order.AsSpan(_next, Math.Min(places.Length - filled, _order.Length - _next));
            var probabilities = ArmColumns.Zeros(past.ArmCount, candidates.Length);
            policy.AllocationOf(group).Allocate(past.CovariatesOf(candidates), probabilities, context);
            for (var i = 0; i < candidates.Length; i++, _next++)
            {
                var row = candidates[i];
                if (_draws[_next] * bound * past.OwnProbability(row) < probabilities[past.Arms.Span[row], i])
                {
                    probabilities.GetRow(i, accepted);
                    Log.Probabilities.SetRow(places[filled], accepted);
                    Place(places[filled++], row);
                }
            }
        }

        return filled == places.Length;
    }

    /// <summary>With exact counts each arm takes its next rows, thinned to undo unequal logged probabilities.</summary>
    private bool FillCounts(BatchPolicy policy, ExactCounts exact, RunContext context)
    {
        policy.Allocate(policy.Start, Covariates.None(policy.Size), Log.Probabilities.Slice(policy.Start, policy.Size), context);
        var place = policy.Start;
        foreach (var arm in Arm.ControlLast(past.ArmCount))
        {
            var end = place + exact.Counts[arm];
            for (ref var next = ref _nextOfArm[arm]; place < end; next++)
            {
                if (next == _order.Length)
                {
                    return false;
                }

                var row = _order[next];
                if (past.Arms.Span[row] == arm && _draws[next] * past.OwnProbability(row) < _leastOfArm[arm])
                {
                    Place(place++, row);
                }
            }
        }

        return true;
    }

    private void Place(int place, int row) => (Rows[place], Log.Arms[place]) = (row, past.Arms.Span[row]);
}
