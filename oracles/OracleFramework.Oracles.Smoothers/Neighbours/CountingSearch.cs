using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// Nearest rows among a few hundred distinct points, as in a simulated experiment, where branches cost more than distances.
/// Nearby queries are answered together in single precision. One whose answer is in doubt, as with ties, is redone in double precision.
/// Both ways add the targets in the points' order, so a query's total does not depend on the other queries.
/// </summary>
internal sealed class CountingSearch(FeatureMatrix points) : INeighbourSearch
{
    private const int Lanes = QueryBatch.Lanes;

    // The last batch was nearby, so somewhat more than its squared radius usually holds the next one's answers.
    private const float ReachGrowth = 1.4f;
    private const float FirstReach = 1;
    private const float LeastReach = 1e-12f;

    private readonly PointColumns _columns = new(points);

    public int[] Order { get; } = [.. Enumerable.Range(0, points.Rows)];

    public NeighbourTotal[] Search(FeatureMatrix queries, int[] ladder, double[] slotSums)
    {
        var totals = new NeighbourTotal[queries.Rows * ladder.Length];
        var order = SnakeOrder.Of(queries, Lanes);
        using var batch = new QueryBatch(_columns);
        Span<double> sums = stackalloc double[Lanes];
        Neighbourhood? found = null;
        var reach = FirstReach;
        for (var start = 0; start < order.Length; start += Lanes)
        {
            var rows = order.AsSpan(start, Math.Min(Lanes, order.Length - start));
            batch.Start(queries, rows, ladder[^1], reach);
            for (var step = ladder.Length - 1; step >= 0 && !batch.IsAllInDoubt; step--)
            {
                var radii = batch.SumNearest(ladder[step], slotSums, sums);
                reach = step == ladder.Length - 1 ? Math.Max(LeastReach, ReachGrowth * Largest(radii)) : reach;
                for (var lane = 0; lane < rows.Length; lane++)
                {
                    totals[(rows[lane] * ladder.Length) + step] = new NeighbourTotal(ladder[step], sums[lane]);
                }
            }

            for (var lanes = batch.LanesInDoubt & ((1u << rows.Length) - 1); lanes != 0; lanes &= lanes - 1)
            {
                var row = rows[System.Numerics.BitOperations.TrailingZeroCount(lanes)];
                found ??= new Neighbourhood(counts: null);
                SearchExactly(queries.Row(row), ladder[^1], found);
                found.Total(ladder, slotSums, totals.AsSpan(row * ladder.Length));
            }
        }

        return totals;
    }

    private static float Largest(Vector256<float> values)
    {
        var halves = Vector128.MaxNative(values.GetLower(), values.GetUpper());
        return float.MaxNative(float.MaxNative(halves[0], halves[1]), float.MaxNative(halves[2], halves[3]));
    }

    private void SearchExactly(ReadOnlySpan<double> query, int k, Neighbourhood found)
    {
        found.Reset(k, double.MaxValue);
        for (var point = 0; point < points.Rows; point++)
        {
            found.Offer(point, Vectorised.SquaredDistance(query, points.Row(point)));
        }

        found.KeepNearest(k);
    }
}
