using Microsoft.ML;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;
using Microsoft.ML.Trainers.LightGbm;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>One ML.NET training. The intercept of the result is the mean target, so without a split the prediction is that mean.</summary>
internal static class TreeTrainer
{
    // ML.NET throws on a LightGBM model that is the constant 0, so LightGBM's labels have this mean instead.
    private const double LightGbmLabelMean = 1;
    private const int LeastCellsForThreads = 500_000;

    public static TreeSum Train(LearningTask task, TreeSettings settings)
    {
        var mean = MeanTarget(task);

        // FastTree starts from 0 and not from the mean, hence the centring.
        var labelMean = settings.Method == TreeMethod.LightGbm ? LightGbmLabelMean : 0;
        var trees = MLNetBridge.Train(task, mean - labelMean, (context, data) =>
            TreeConversion.Convert(Trainer(context, task, settings).Fit(data).Model)!.Trees
        );
        if (trees.Length > 0)
        {
            // LightGBM adds its starting value to the first tree.
            trees[0] = TreeSum.MapLeaves(trees[0], value => value - labelMean);
        }

        return new TreeSum(mean, trees);
    }

    public static ITrainerEstimator<ISingleFeaturePredictionTransformer<object>, object> Trainer(
        MLContext context,
        LearningTask task,
        TreeSettings settings
    )
    {
        var seed = new RandomSource(task.Context.Seed, "trees").NextInt(int.MaxValue);
        return settings.Method switch
        {
            TreeMethod.LightGbm => context.Regression.Trainers.LightGbm(LightGbmOptions(task, settings, seed)),
            TreeMethod.FastTree => context.Regression.Trainers.FastTree(
                WithSizes(
                    task,
                    settings,
                    seed,
                    new FastTreeRegressionTrainer.Options { LearningRate = settings.LearningRate, MaximumTreeOutput = double.MaxValue }
                )
            ),
            _ => context.Regression.Trainers.FastForest(
                WithSizes(
                    task,
                    settings,
                    seed,
                    new FastForestRegressionTrainer.Options
                    {
                        FeatureFraction = 1,
                        FeatureFractionPerSplit = task.Features.Columns > 2 ? 0.7 : 1,
                        NumberOfQuantileSamples = 1,
                    }
                )
            ),
        };
    }

    /// <summary>
    /// In deterministic, column-wise mode each histogram is summed by one thread in row order. The exception is a bundle of
    /// two or more sparse features, which LightGBM sums in a block of rows for each thread; such data get one thread.
    /// </summary>
    public static int LightGbmThreads(LearningTask task, TreeSettings settings)
    {
        if (task.Context.Threads == 1 || settings.RowShare < 1 || task.Features.Values.Length < LeastCellsForThreads)
        {
            return 1;
        }

        // LightGBM calls a feature sparse when one value fills 60% of the rows. Half of a random sample leaves a wide margin.
        var sample = task.Head(2048).Features;
        var sparse = Enumerable
            .Range(0, sample.Columns)
            .Count(j => sample.Column(j).CountBy(value => (float)value).Any(value => 2 * value.Value > sample.Rows));
        return sparse > 1 ? 1 : Math.Min(task.Context.Threads, Math.Min(sample.Columns, Environment.ProcessorCount));
    }

    private static double MeanTarget(LearningTask task)
    {
        ReadOnlySpan<double> targets = task.Targets.Span,
            weights = task.Weights.Span;
        var (sum, total) = (0.0, 0.0);
        for (var row = 0; row < targets.Length; row++)
        {
            var weight = weights.IsEmpty ? 1 : weights[row];
            (sum, total) = (sum + (weight * targets[row]), total + weight);
        }

        return sum / total;
    }

    private static string? WeightColumn(LearningTask task) => task.Weights.IsEmpty ? null : FeatureView.WeightColumn;

    private static LightGbmRegressionTrainer.Options LightGbmOptions(LearningTask task, TreeSettings settings, int seed) =>
        new()
        {
            NumberOfIterations = settings.Trees,
            NumberOfLeaves = settings.Leaves,
            MinimumExampleCountPerLeaf = settings.MinLeaf,
            MaximumBinCountPerFeature = settings.Bins,
            LearningRate = settings.LearningRate,
            Booster = new GradientBooster.Options
            {
                L2Regularization = 0,
                SubsampleFraction = settings.RowShare,
                SubsampleFrequency = settings.RowShare < 1 ? 1 : 0,
            },
            EvaluationMetric = LightGbmRegressionTrainer.Options.EvaluateMetricType.None,
            HandleMissingValue = false,
            UseCategoricalSplit = false,
            ExampleWeightColumnName = WeightColumn(task),
            NumberOfThreads = LightGbmThreads(task, settings),
            Seed = seed,
            Deterministic = true,
            ForceColumnWise = true,
            Silent = true,
        };

    private static T WithSizes<T>(LearningTask task, TreeSettings settings, int seed, T options)
        where T : TreeOptions
    {
        (options.NumberOfTrees, options.NumberOfLeaves, options.MinimumExampleCountPerLeaf) = (settings.Trees, settings.Leaves, settings.MinLeaf);
        (options.Seed, options.FeatureSelectionSeed, options.MaximumBinCountPerFeature) = (seed, seed, settings.Bins);
        (options.DiskTranspose, options.FeatureFlocks, options.CategoricalSplit) = (false, false, false);
        options.ExampleWeightColumnName = WeightColumn(task);

        // The first FastTree trainer fixes the thread count of the whole process, so any other value would depend on what ran before.
        options.NumberOfThreads = 1;
        return options;
    }
}
