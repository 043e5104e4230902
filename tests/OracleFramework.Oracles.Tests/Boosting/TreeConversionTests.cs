using CsCheck;
using Microsoft.ML.Data;
using OracleFramework.Oracles.Boosting;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Tests.Boosting;

public class TreeConversionTests
{
    [Theory]
    [InlineData("FastTree")]
    [InlineData("LightGbm")]
    [InlineData("FastForest")]
    public void Flat_trees_predict_as_Transform_does_even_at_the_thresholds(string method)
    {
        var task = Tasks.Of(Tasks.Features(400, 3));
        var settings = new TreeSettings(Enum.Parse<TreeMethod>(method), Trees: 12, Leaves: 9, MinLeaf: 5) { LearningRate = 0.3 };
        var model = MLNetBridge.Train(task, 0, (context, data) => TreeTrainer.Trainer(context, task, settings).Fit(data));
        var splits = TreeConversion.Convert(model.Model)!.Trees.SelectMany(tree => tree).Where(node => node.Feature >= 0).ToArray();
        var rows = new List<double>(Tasks.Features(500, 3, seed: 5).Values.ToArray());
        foreach (var (feature, widened, _) in splits)
        {
            var threshold = (float)widened;
            double[] edges =
            [
                threshold,
                MathF.BitDecrement(threshold),
                MathF.BitIncrement(threshold),
                Math.BitIncrement((double)threshold),
                widened,
                Math.BitIncrement(widened),
            ];
            foreach (var (edge, row) in edges.SelectMany(edge => Enumerable.Range(0, 20).Select(row => (edge, row))))
            {
                rows.AddRange(task.Features.Row(row));
                rows[rows.Count - 3 + feature] = edge;
            }
        }

        var queries = new FeatureMatrix(rows.ToArray(), 3);
        var expected = model.Transform(MLNetBridge.View(queries)).GetColumn<float>("Score").Select(score => (double)score);

        Assert.True(splits.Length > 50);
        Assert.Equal(expected, MLNetBridge.Flatten(model.Model, 0)!.Predict(queries), (left, right) => Math.Abs(left - right) < 1e-6);
    }

    [Fact]
    public void A_widened_threshold_is_the_last_double_that_rounds_to_it() =>
        Gen
            .Float.Where(value => Math.Abs(value) < 1e38f)
            .Sample(
                threshold =>
                    (float)TreeConversion.Widen(threshold) <= threshold && (float)Math.BitIncrement(TreeConversion.Widen(threshold)) > threshold,
                seed: "0000000000001",
                iter: 5000,
                threads: 1
            );

    [Fact]
    public void Another_kind_of_model_is_not_flattened() => Assert.Null(MLNetBridge.Flatten("no trees", 0));
}
