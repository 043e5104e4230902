using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>An exact search for nearest rows. Every implementation finds the same rows.</summary>
internal interface INeighbourSearch
{
    /// <summary>The point in each slot. Neighbourhoods refer to slots.</summary>
    int[] Order { get; }

    /// <summary>For each query, and within it for each k of a rising ladder, the totals over its k nearest rows and all that tie with the last.</summary>
    NeighbourTotal[] Search(FeatureMatrix queries, int[] ladder, double[] slotSums);
}
