using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>A sum of regression trees in flat arrays. It predicts, saves and loads without the library that trained it.</summary>
public sealed class TreeEnsemble : IRegressor, ISavable
{
    internal const string Kind = "trees";
    private const int BlockRows = 256;

    private readonly double _intercept;
    private readonly int[] _sizes;
    private readonly int[] _depths;
    private readonly Step[] _steps;
    private readonly double[] _leaves;
    private readonly int _width;

    /// <summary>Checks and copies the trees. The prediction is the intercept plus one leaf of each.</summary>
    public TreeEnsemble(double intercept, IReadOnlyList<TreeNode[]> trees)
    {
        _intercept = intercept;
        _sizes = [.. trees.Select(tree => tree.Length)];
        _depths = new int[trees.Count];
        _steps = new Step[_sizes.Sum()];
        _leaves = new double[_steps.Length];
        var depthOf = new int[_steps.Length];
        for (int t = 0, root = 0; t < trees.Count; root += _sizes[t++])
        {
            ArgumentOutOfRangeException.ThrowIfZero(_sizes[t], nameof(trees));
            for (var i = 0; i < _sizes[t]; i++)
            {
                var (feature, value, left) = trees[t][i];
                if (feature < 0)
                {
                    // A leaf steps to itself, so every row can take the same number of steps without branching.
                    (_steps[root + i], _leaves[root + i]) = (new Step(double.PositiveInfinity, 0, root + i), value);
                    continue;
                }

                if (left <= i || left >= _sizes[t] - 1 || !double.IsFinite(value))
                {
                    throw new ArgumentException($"Node {i} of tree {t} is not a valid split.", nameof(trees));
                }

                _steps[root + i] = new Step(value, feature, root + left);
                _width = Math.Max(_width, checked(feature + 1));
                depthOf[root + left] = depthOf[root + left + 1] = depthOf[root + i] + 1;
                _depths[t] = Math.Max(_depths[t], depthOf[root + left]);
            }
        }
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        // With this and the constructor's checks, the unchecked reads below stay in bounds.
        ArgumentOutOfRangeException.ThrowIfLessThan(features.Columns, _width, nameof(features));
        predictions.Fill(_intercept);
        var stride = features.Columns;
        ref var steps = ref MemoryMarshal.GetArrayDataReference(_steps);
        for (var start = 0; start < features.Rows; start += BlockRows)
        {
            var block = predictions.Slice(start, Math.Min(BlockRows, features.Rows - start));
            ref var first = ref MemoryMarshal.GetReference(features.Row(start));
            for (int t = 0, root = 0; t < _sizes.Length; root += _sizes[t++])
            {
                int row = 0,
                    depth = _depths[t];

                // Four rows at a time hide the latency of each one's chain of loads.
                for (; row + 4 <= block.Length; row += 4)
                {
                    ref var x = ref Unsafe.Add(ref first, row * stride);
                    int a = root,
                        b = root,
                        c = root,
                        d = root;
                    for (var level = 0; level < depth; level++)
                    {
                        a = Unsafe.Add(ref steps, a).Next(ref x);
                        b = Unsafe.Add(ref steps, b).Next(ref Unsafe.Add(ref x, stride));
                        c = Unsafe.Add(ref steps, c).Next(ref Unsafe.Add(ref x, 2 * stride));
                        d = Unsafe.Add(ref steps, d).Next(ref Unsafe.Add(ref x, 3 * stride));
                    }

                    block[row] += _leaves[a];
                    block[row + 1] += _leaves[b];
                    block[row + 2] += _leaves[c];
                    block[row + 3] += _leaves[d];
                }

                for (; row < block.Length; row++)
                {
                    var node = root;
                    for (var level = 0; level < depth; level++)
                    {
                        node = Unsafe.Add(ref steps, node).Next(ref Unsafe.Add(ref first, row * stride));
                    }

                    block[row] += _leaves[node];
                }
            }
        }
    }

    /// <inheritdoc/>
    public ModelState ToState()
    {
        double[] features = new double[_steps.Length],
            values = new double[_steps.Length],
            lefts = new double[_steps.Length];
        for (int t = 0, root = 0; t < _sizes.Length; root += _sizes[t++])
        {
            for (var i = root; i < root + _sizes[t]; i++)
            {
                (features[i], values[i], lefts[i]) =
                    _steps[i].Left == i ? (-1, _leaves[i], 0) : (_steps[i].Feature, _steps[i].Threshold, _steps[i].Left - root);
            }
        }

        return new ModelState(Kind)
            .Set("intercept", _intercept)
            .SetIntegers("sizes", _sizes)
            .Set("features", features)
            .Set("values", values)
            .Set("lefts", lefts);
    }

    internal static TreeEnsemble FromState(ModelState state)
    {
        int[] features = state.Integers("features"),
            lefts = state.Integers("lefts");
        TreeNode[] nodes = [.. state.Numbers("values").Select((value, i) => new TreeNode(features[i], value, lefts[i]))];
        var end = 0;
        return new TreeEnsemble(state.Number("intercept"), [.. state.Integers("sizes").Select(size => nodes[end..(end += size)])]);
    }

    private readonly record struct Step(double Threshold, int Feature, int Left)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Next(ref double row) => Left + (Unsafe.Add(ref row, Feature) > Threshold ? 1 : 0);
    }
}
