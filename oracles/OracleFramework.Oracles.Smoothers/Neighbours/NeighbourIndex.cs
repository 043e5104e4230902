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

    // A tree of many wide points waits on memory for each query, where a scan reads them once for many queries.
    private const double WideScanCost = 0.06;
    private const int LeastWideColumns = 16;
    private const int MostCachedValues = 1 << 17;

    // The mean and the variance are learned on the same features, and share one index for as long as those live.
    private static readonly ConditionalWeakTable<FeatureMatrix, NeighbourIndex> Shared = [];

    /// <summary>Whether the points spread in so many directions that a query's neighbours are hardly nearer than much of the rest.</summary>
    public bool IsDiffuse { get; private init; }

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
        var mayScan = set.Points.Rows >= LeastPointsToScan && set.Points.Columns > 3;
        var shareVisited = mayScan ? tree.ShareVisited(set.Points.Slice(0, Probes), 32) : 0;
        var isWide = set.Points.Columns >= LeastWideColumns && set.Points.Values.Length > MostCachedValues;
        var scans = shareVisited > (isWide ? WideScanCost : ScanCost);
        return new NeighbourIndex(set, scans ? new ScanSearch(set.Points, counts) : tree) { IsDiffuse = shareVisited > ScanCost };
    }

    public double[] BySlot(double[] pointValues) => Array.ConvertAll(Search.Order, point => pointValues[point]);
}
