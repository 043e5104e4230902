namespace OracleFramework.Oracles.Smoothers;

/// <summary>What a kernel weighs: the training points, and for large, wide data the groups that stand in for far ones.</summary>
internal sealed class KernelIndex
{
    private readonly KernelLevel[] _levels;
    private readonly GroupBoxes[] _boxes;

    /// <summary>Indexes the points. Given the number of groups that a query opens at each level, it groups them too, unless all would be opened.</summary>
    public KernelIndex(PointSet set, int? openGroups = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(openGroups ?? 1, 1, nameof(openGroups));
        _levels = KernelLevel.Stack(set, mostLeaves: openGroups ?? int.MaxValue);
        OpenGroups = _levels.Length > 1 ? openGroups : null;
        Columns = new LeafColumns(_levels);
        _boxes = new GroupBoxes[_levels.Length - 1];
        var slots = Points.SlotOfPoint;
        foreach (var (i, level) in _levels.Skip(1).Index())
        {
            slots = Array.ConvertAll(slots, level.SlotOfGroupAround);
            _boxes[i] = new GroupBoxes(set.Points, slots, level.Tree.Leaves);
        }
    }

    public KernelLevel Points => _levels[0];

    public LeafColumns Columns { get; }

    /// <summary>Null if there are no groups.</summary>
    public int? OpenGroups { get; }

    public GroupSearch? NewGroupSearch() => OpenGroups is { } openGroups ? new GroupSearch(_levels, Columns, _boxes, openGroups) : null;

    /// <summary>The rows in each slot of each level in turn.</summary>
    public float[] CountsBySlot() => [.. _levels.SelectMany(level => level.BySlot(point => level.Set.Counts[point]))];

    /// <summary>The mean target in each slot of each level in turn, from the sum at each point.</summary>
    public float[] MeansBySlot(double[] sums)
    {
        var means = new List<float>();
        foreach (var level in _levels)
        {
            sums = level == Points ? sums : level.Set.Sums(sums);
            means.AddRange(level.BySlot(point => sums[point] / level.Set.Counts[point]));
        }

        return [.. means];
    }
}
