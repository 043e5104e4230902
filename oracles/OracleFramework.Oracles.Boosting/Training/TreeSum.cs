using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>An intercept and trees that can still be cut short, scaled and averaged.</summary>
internal sealed record TreeSum(double Intercept, TreeNode[][] Trees)
{
    public static TreeSum Average(IReadOnlyList<TreeSum> sums) =>
        new(sums.Average(sum => sum.Intercept), [.. sums.SelectMany(sum => sum.Shrink(1.0 / sums.Count).Trees)]);

    public static TreeNode[] MapLeaves(TreeNode[] tree, Func<double, double> map) =>
        Array.ConvertAll(tree, node => node.Feature < 0 ? TreeNode.Leaf(map(node.Value)) : node);

    /// <summary>Scales the trees and keeps the intercept.</summary>
    public TreeSum Shrink(double share) =>
        this with
        {
            Trees = share == 0 ? [] : Array.ConvertAll(Trees, tree => MapLeaves(tree, value => share * value)),
        };

    /// <summary>The trees from one count up to another. Training may have stopped before either.</summary>
    public TreeNode[][] Range(int from, int to) => Trees[Math.Min(from, Trees.Length)..Math.Min(to, Trees.Length)];

    public TreeSum First(int count) => this with { Trees = Range(0, count) };

    public TreeEnsemble ToEnsemble() => new(Intercept, Trees);
}
