using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Tests.Boosting;

/// <summary>Synthetic learning tasks for the boosting tests.</summary>
internal static class Tasks
{
    public static FeatureMatrix Features(int rows, int columns, long seed = 1)
    {
        var values = new double[rows * columns];
        new RandomSource(seed, "features").FillNormal(values);
        return new FeatureMatrix(values, columns);
    }

    public static double Signal(ReadOnlySpan<double> x) => Math.Sin(2 * x[0]) + (x[^1] > 0.5 ? 1 : 0);

    public static LearningTask Of(FeatureMatrix features, double noise = 0.3)
    {
        var random = new RandomSource(2, "noise");
        return Of(features, row => Signal(features.Row(row)) + (noise * random.NextNormal()));
    }

    public static LearningTask Of(FeatureMatrix features, Func<int, double> target) =>
        new(features, Enumerable.Range(0, features.Rows).Select(target).ToArray(), IsVariance: false, new RunContext());

    public static double[] Predict(this IRegressor regressor, FeatureMatrix features)
    {
        var predictions = new double[features.Rows];
        regressor.Predict(features, predictions);
        return predictions;
    }

    public static double SquaredError(ReadOnlyMemory<double> predictions, FeatureMatrix features) =>
        Enumerable.Range(0, features.Rows).Average(row => Math.Pow(predictions.Span[row] - Signal(features.Row(row)), 2));
}
