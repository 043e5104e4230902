namespace OracleFramework.Oracles.Learning;

/// <summary>A node of a regression tree held in a list, with the root first.</summary>
/// <param name="Feature">The feature that a split tests, or −1 for a leaf.</param>
/// <param name="Value">A leaf's prediction, or a split's threshold: rows at or below it go left.</param>
/// <param name="Left">The position of a split's left child, after the split itself. The right child is next to it.</param>
public readonly record struct TreeNode(int Feature, double Value, int Left)
{
    /// <summary>A leaf that predicts the value.</summary>
    public static TreeNode Leaf(double value) => new(-1, value, 0);
}
