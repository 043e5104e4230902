using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>The training rows at one resolution: as points, or as groups that each stand for a leaf of the level below.</summary>
internal sealed class KernelLevel
{
    private KernelLevel(PointSet set, double[] spreads, int firstLeaf)
    {
        (Set, FirstLeaf, Tree) = (set, firstLeaf, new KdTree(set.Points));
        (SlotOfPoint, SlotSpreads) = (new int[spreads.Length], new double[Tree.Leaves * KdTree.LeafSize]);
        for (var slot = 0; slot < spreads.Length; slot++)
        {
            SlotOfPoint[Tree.Order[slot]] = slot;
            SlotSpreads[slot] = spreads[Tree.Order[slot]];
        }
    }

    /// <summary>Above the first level, its rows are the points of the level below.</summary>
    public PointSet Set { get; }

    public KdTree Tree { get; }

    /// <summary>The number of leaves in the levels below.</summary>
    public int FirstLeaf { get; }

    public int[] SlotOfPoint { get; }

    /// <summary>For each slot, the mean squared distance of its rows from their centroid.</summary>
    public double[] SlotSpreads { get; }

    /// <summary>The points, then ever coarser groups of them, until a level has at most this many leaves.</summary>
    public static KernelLevel[] Stack(PointSet set, int mostLeaves)
    {
        List<KernelLevel> levels = [new KernelLevel(set, new double[set.Counts.Length], firstLeaf: 0)];
        while (levels[^1].Tree.Leaves > mostLeaves)
        {
            levels.Add(levels[^1].Coarsen());
        }

        return [.. levels];
    }

    /// <summary>The slot of the group that holds a slot of the level below.</summary>
    public int SlotOfGroupAround(int slotBelow) => SlotOfPoint[slotBelow / KdTree.LeafSize];

    /// <summary>A value for each slot, with 0 in the empty ones.</summary>
    public IEnumerable<float> BySlot(Func<int, double> valueOfPoint) =>
        Enumerable.Range(0, SlotSpreads.Length).Select(slot => slot < Tree.Order.Length ? (float)valueOfPoint(Tree.Order[slot]) : 0);

    private KernelLevel Coarsen()
    {
        var width = Set.Points.Columns;
        var groupOfPoint = Array.ConvertAll(SlotOfPoint, slot => slot / KdTree.LeafSize);
        var centroids = new double[Tree.Leaves * width];
        var groups = new PointSet(new FeatureMatrix(centroids, width), new double[Tree.Leaves], groupOfPoint);
        groups = groups with { Counts = groups.Sums(Set.Counts) };
        double ShareOfGroup(int point) => Set.Counts[point] / groups.Counts[groupOfPoint[point]];
        for (var point = 0; point < groupOfPoint.Length; point++)
        {
            Vectorised.AddScaled(centroids.AsSpan(groupOfPoint[point] * width), ShareOfGroup(point), Set.Points.Row(point));
        }

        var spreads = new double[Tree.Leaves];
        for (var point = 0; point < groupOfPoint.Length; point++)
        {
            var fromCentroid = Vectorised.SquaredDistance(Set.Points.Row(point), groups.Points.Row(groupOfPoint[point]));
            spreads[groupOfPoint[point]] += ShareOfGroup(point) * (fromCentroid + SlotSpreads[SlotOfPoint[point]]);
        }

        return new KernelLevel(groups, spreads, FirstLeaf + Tree.Leaves);
    }
}
