using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>An exact search for nearest rows. Every implementation finds the same rows.</summary>
internal interface INeighbourSearch
{
    /// <summary>The point in each slot. Neighbourhoods refer to slots.</summary>
    int[] Order { get; }

    /// <summary>Calls <paramref name="visit"/> with each query's row number and its k nearest rows, ties included.</summary>
    void Search(FeatureMatrix queries, int k, Action<int, Neighbourhood> visit);
}
