using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Nearest rows through a k-d tree: fast while the data has few effective dimensions.</summary>
internal sealed class TreeSearch : INeighbourSearch
{
    private readonly KdTree _tree;
    private readonly double[]? _counts;

    public TreeSearch(FeatureMatrix points, double[]? counts)
    {
        _tree = new KdTree(points);
        _counts = counts is null ? null : Array.ConvertAll(Order, point => counts[point]);
    }

    public int[] Order => _tree.Order;

    public NeighbourTotal[] Search(FeatureMatrix queries, int[] ladder, double[] slotSums)
    {
        var (k, totals) = (ladder[^1], new NeighbourTotal[queries.Rows * ladder.Length]);
        var collector = new Collector(new Neighbourhood(_counts));

        // The last query was nearby, so a ball of somewhat more than its volume usually holds the answer and prunes from the start.
        var growth = Math.Pow(1.3 + (3 / Math.Sqrt(k)), 2.0 / Math.Min(queries.Columns, 4));
        var guess = double.MaxValue;
        foreach (var row in _tree.ByLocation(queries))
        {
            if (!TrySearch(queries.Row(row), k, guess, ref collector))
            {
                TrySearch(queries.Row(row), k, double.MaxValue, ref collector);
            }

            guess = Math.Min(double.MaxValue, collector.Found.Limit * growth);
            collector.Found.Total(ladder, slotSums, totals.AsSpan(row * ladder.Length));
        }

        return totals;
    }

    /// <summary>The share of the leaves that a typical search has to look at.</summary>
    public double ShareVisited(FeatureMatrix probes, int k)
    {
        var collector = new Collector(new Neighbourhood(_counts));
        for (var row = 0; row < probes.Rows; row++)
        {
            TrySearch(probes.Row(row), k, double.MaxValue, ref collector);
        }

        return (double)collector.Visits / probes.Rows / _tree.Leaves;
    }

    private bool TrySearch(ReadOnlySpan<double> query, int k, double limit, ref Collector collector)
    {
        collector.Found.Reset(k, limit);
        _tree.Search(query, ref collector);
        return collector.Found.KeepNearest(k);
    }

    private struct Collector(Neighbourhood found) : ILeafVisitor
    {
        public readonly Neighbourhood Found => found;

        public long Visits { get; private set; }

        public readonly double Limit => found.Limit;

        public void Visit(int leaf, Span<double> distances)
        {
            Visits++;
            found.OfferLeaf(leaf * KdTree.LeafSize, distances);
        }
    }
}
