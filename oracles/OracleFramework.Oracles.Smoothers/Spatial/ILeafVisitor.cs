namespace OracleFramework.Oracles.Smoothers;

/// <summary>What a <see cref="KdTree"/> search does with the leaves it reaches.</summary>
internal interface ILeafVisitor
{
    /// <summary>The squared distance beyond which points are of no interest. It may fall during a search.</summary>
    double Limit { get; }

    /// <summary>Receives a leaf's number and the squared distance to each of its slots; empty slots are infinitely far.</summary>
    void Visit(int leaf, Span<double> distances);
}
