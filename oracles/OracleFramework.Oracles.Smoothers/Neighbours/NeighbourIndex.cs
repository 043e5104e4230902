using System.Runtime.CompilerServices;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>The distinct training points, with whichever exact search suits them.</summary>
internal sealed record NeighbourIndex(PointSet Set, INeighbourSearch Search)
{
    private const int MostPointsToCount = 1024;
    private const int LeastPointsToScan = 2048;
    private const int Probes = 16;

    // A scan costs about this share of what a tree search costs for each point.
    private const double ScanCost = 0.2;

    // The mean and the variance are learned on the same features, and share one index for as long as those live.
    private static readonly ConditionalWeakTable<FeatureMatrix, NeighbourIndex> Shared = [];

    public static NeighbourIndex Of(FeatureMatrix features) =>
        features.Rows < LeastPointsToScan ? Of(PointSet.Merge(features)) : Shared.GetValue(features, rows => Of(PointSet.Merge(rows)));

    public static NeighbourIndex Of(PointSet set)
    {
        var counts = set.Counts.AsSpan().ContainsAnyExcept(1) ? set.Counts : null;
        if (counts is null && set.Points.Rows <= MostPointsToCount)
        {
            return new NeighbourIndex(set, new CountingSearch(set.Points));
        }

        var tree = new TreeSearch(set.Points, counts);
        var scans = set.Points.Rows >= LeastPointsToScan && set.Points.Columns > 3 && tree.ShareVisited(set.Points.Slice(0, Probes), 32) > ScanCost;
        return new NeighbourIndex(set, scans ? new ScanSearch(set.Points, counts) : tree);
    }

    public double[] BySlot(double[] pointValues) => Array.ConvertAll(Search.Order, point => pointValues[point]);
}
