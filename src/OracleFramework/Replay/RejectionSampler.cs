using OracleFramework.Designs;

namespace OracleFramework.Replay;

/// <summary>
/// Feeds a shuffled past trial to a design, each row at most once. A row whose arm had logged probability p, and would have q under the policy,
/// is accepted with probability (q/p)/M. M is the same for all rows of a batch, so the units accepted are a random sample of the population, assigned by the policy.
/// </summary>
internal sealed class RejectionSampler(TrialData past, Design design, double leastProbability, RandomSource random, RunContext context)
{
    private readonly int[] _order = random.Permutation(past.Rows);
    private readonly double[] _draws = [.. Enumerable.Range(0, past.Rows).Select(_ => random.NextDouble())];
    private readonly int[] _nextOfArm = new int[2];
    private int _next;

    public TrialLog Log { get; } = new(design.N);

    /// <summary>The past row in each place of the replayed trial.</summary>
    public int[] Rows { get; } = new int[design.N];

    /// <summary>The least probability that any row had of either arm.</summary>
    public static double LeastProbability(TrialData past) => past.Propensities.ToArray().Min(p => Math.Min(p, 1 - p));

    /// <summary>Whether the rows are enough for every policy that the design allows, with three standard deviations to spare.</summary>
    public static bool Supports(int rows, double leastProbability, Design design)
    {
        double needed = 0,
            variance = 0;
        for (var batch = 1; batch <= design.BatchSizes.Count; batch++)
        {
            var rowsPerUnit = (1 - design.FloorOf(batch)) / leastProbability;
            needed += design.BatchSizes[batch - 1] * rowsPerUnit;
            variance += design.BatchSizes[batch - 1] * rowsPerUnit * (rowsPerUnit - 1);
        }

        return needed + (3 * Math.Sqrt(variance)) <= rows;
    }

    /// <summary>Fills a batch; false if the rows run out.</summary>
    public bool Enrol(BatchPolicy policy)
    {
        Log.Open(policy);
        if (!(policy.TreatedCount is { } count ? FillCounts(policy, count) : FillGroup(policy, policy.Start) && FillGroup(policy, policy.Start + 1)))
        {
            return false;
        }

        Log.Units = past.Covariates?.Take(Rows) ?? Log.Units;
        return true;
    }

    private bool FillGroup(BatchPolicy policy, int place)
    {
        var (end, bound) = (policy.Start + policy.Size, (1 - design.FloorOf(policy.Batch)) / leastProbability);
        while (place < end && _next < _order.Length)
        {
            // No more candidates than places, so that none is looked at and then wasted.
            var candidates = _order.AsSpan(_next, Math.Min((end - place + 1) / 2, _order.Length - _next));
            var probabilities = policy.Probabilities(policy.GroupOf(place), past.Covariates!.Take(candidates), context);
            for (var i = 0; i < candidates.Length; i++, _next++)
            {
                var row = candidates[i];
                if (_draws[_next] * bound * past.OwnArmProbability(row) < (past.Treated.Span[row] ? probabilities[i] : 1 - probabilities[i]))
                {
                    Place(place, row, probabilities[i]);
                    place += 2;
                }
            }
        }

        return place >= end;
    }

    /// <summary>A policy that ignores covariates fixes the counts, so each arm takes its next rows, thinned to undo unequal logged probabilities.</summary>
    private bool FillCounts(BatchPolicy policy, int treatedCount)
    {
        var logged = past.Propensities.ToArray();
        double[] least = [1 - logged.Max(), logged.Min()];
        for (var i = 0; i < policy.Size; i++)
        {
            var arm = i < treatedCount ? 1 : 0;
            ref var next = ref _nextOfArm[arm];
            while (
                next < _order.Length
                && (past.Treated.Span[_order[next]] != (arm == 1) || _draws[next] * past.OwnArmProbability(_order[next]) >= least[arm])
            )
            {
                next++;
            }

            if (next == _order.Length)
            {
                return false;
            }

            Place(policy.Start + i, _order[next++], (double)treatedCount / policy.Size);
        }

        return true;
    }

    private void Place(int place, int row, double propensity) =>
        (Rows[place], Log.Treated[place], Log.Outcomes[place], Log.Propensities[place]) = (
            row,
            past.Treated.Span[row],
            past.Outcomes.Span[row],
            propensity
        );
}
