using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// One thread's walk down a stack of levels, at a cost that hardly grows with the rows. At each level the groups nearest the query are opened,
/// and every other group stands in for its rows, at their mean squared distance. So each row is visited once, alone or in a group.
/// </summary>
/// <param name="levels">At least two, from the points to the coarsest groups.</param>
/// <param name="columns">The levels' coordinates.</param>
/// <param name="boxes">Those of each level of groups.</param>
/// <param name="openGroups">The groups to open at each level. Those that tie with the last are opened too.</param>
internal sealed class GroupSearch(KernelLevel[] levels, LeafColumns columns, GroupBoxes[] boxes, int openGroups)
{
    private const int LeafSize = KdTree.LeafSize;

    // Groups are ranked by their box, which shows an outlying row that a centroid hides, and by this much of the distance to the centroid.
    private const double CentroidWeight = 0.5;

    private readonly float[] _query = new float[levels[0].Set.Points.Columns];
    private readonly List<double> _ranks = [];
    private readonly Neighbourhood _nearest = new(counts: null);
    private readonly List<int>[] _leaves = [.. levels.Select((level, depth) => OpenAtStart(level, depth == levels.Length - 1))];
    private readonly List<double>[] _distances = [.. levels.Select(_ => new List<double>())];

    /// <summary>Visits leaves, numbered through all levels. The point in <paramref name="ownSlot"/>, unless that is −1, is never left in a group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search<TVisitor>(ReadOnlySpan<double> query, int ownSlot, ref TVisitor visitor)
        where TVisitor : struct, ILeafVisitor
    {
        for (var j = 0; j < _query.Length; j++)
        {
            _query[j] = (float)query[j];
        }

        for (var level = levels.Length - 1; level > 0; level--)
        {
            Measure(level);
            OpenRanked(level, Rank(level), SlotAbove(ownSlot, level));
        }

        Measure(0);

        // Points come first, since the nearest of them sets the visitor's limit.
        for (var level = 0; level < levels.Length; level++)
        {
            for (var i = 0; i < _leaves[level].Count; i++)
            {
                visitor.Visit(levels[level].FirstLeaf + _leaves[level][i], Distances(level, i));
            }
        }
    }

    private static List<int> OpenAtStart(KernelLevel level, bool isCoarsest) => isCoarsest ? [.. Enumerable.Range(0, level.Tree.Leaves)] : [];

    private Span<double> Distances(int level, int openLeaf) => CollectionsMarshal.AsSpan(_distances[level]).Slice(openLeaf * LeafSize, LeafSize);

    private Span<double> Ranks(int openLeaf) => CollectionsMarshal.AsSpan(_ranks).Slice(openLeaf * LeafSize, LeafSize);

    /// <summary>The slot of the group that holds a point's slot, or −1 for none.</summary>
    private int SlotAbove(int slot, int level)
    {
        for (var above = 1; above <= level && slot >= 0; above++)
        {
            slot = levels[above].SlotOfGroupAround(slot);
        }

        return slot;
    }

    private void Measure(int level)
    {
        var leaves = _leaves[level];
        CollectionsMarshal.SetCount(_distances[level], leaves.Count * LeafSize);
        for (var i = 0; i < leaves.Count; i++)
        {
            var distances = Distances(level, i);
            columns.Distances(levels[level].FirstLeaf + leaves[i], _query, distances);
            var filled = levels[level].SlotOfPoint.Length - (leaves[i] * LeafSize);
            if (filled < LeafSize)
            {
                distances[filled..].Fill(double.PositiveInfinity);
            }
        }
    }

    /// <summary>Ranks the level's groups, and returns the highest rank to open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Rank(int level)
    {
        var leaves = _leaves[level];
        CollectionsMarshal.SetCount(_ranks, leaves.Count * LeafSize);
        _nearest.Reset(openGroups, double.MaxValue);
        for (var i = 0; i < leaves.Count; i++)
        {
            var ranks = Ranks(i);
            boxes[level - 1].Distances(leaves[i], _query, ranks);
            Vectorised.AddScaled(ranks, CentroidWeight, Distances(level, i));
            _nearest.OfferLeaf(leaves[i] * LeafSize, ranks);
        }

        _nearest.KeepNearest(openGroups);
        return _nearest.Limit;
    }

    /// <summary>Opens the groups ranked up to the limit, which then lie infinitely far, and adds the others' spreads to their distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenRanked(int level, double limit, int ownSlot)
    {
        var (leaves, opened) = (_leaves[level], _leaves[level - 1]);
        var (spreads, groups) = (levels[level].SlotSpreads, levels[level].Tree.Order);
        opened.Clear();
        for (var i = 0; i < leaves.Count; i++)
        {
            var distances = Distances(level, i);
            var ranks = Ranks(i);
            for (int lane = 0, slot = leaves[i] * LeafSize; lane < distances.Length; lane++, slot++)
            {
                if (ranks[lane] <= limit || slot == ownSlot)
                {
                    opened.Add(groups[slot]);
                    distances[lane] = double.PositiveInfinity;
                }

                distances[lane] += spreads[slot];
            }
        }
    }
}
