using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>
/// A smooth fit that gives way to a fine one only where the nearby rows clearly favour it, for a function that is much rougher in places.
/// The fine fit's share is a local regression of the smooth fit's residuals on the gap between the two.
/// </summary>
internal sealed class LocalSwitch(IRegressor[] parts) : IRegressor, ISavable
{
    public const string Kind = "local-switch";

    // A local slope up to this is what noise alone gives.
    private const double LeastSlope = 0.35;

    public static LearnerFit Fit(LearningTask task, LearnerFit smooth, int[] columns, OracleRegistry learners)
    {
        var fine = ProjectedRegressor.Fit(learners.CreateLearner("knn:k=2"), task, columns);
        double[] products = new double[task.Rows],
            squares = new double[task.Rows];
        for (var row = 0; row < products.Length; row++)
        {
            var gap = fine.HeldOut.Span[row] - smooth.HeldOut.Span[row];
            (products[row], squares[row]) = (gap * (task.Targets.Span[row] - smooth.HeldOut.Span[row]), gap * gap);
        }

        var average = learners.CreateLearner("knn:k=60");
        LearnerFit[] fits =
        [
            smooth,
            fine,
            ProjectedRegressor.Fit(average, task with { Targets = products }, columns),
            ProjectedRegressor.Fit(average, task with { Targets = squares }, columns),
        ];
        var heldOut = Blend([.. fits.Select(fit => fit.HeldOut.ToArray())]);
        return new LearnerFit(new LocalSwitch([.. fits.Select(fit => fit.Regressor)]), $"{smooth.Description} refined locally", () => heldOut)
        {
            NoiseShares = smooth.NoiseShares,
        };
    }

    public static LocalSwitch FromState(ModelState state, OracleRegistry registry) =>
        new(Array.ConvertAll(state.Children("parts"), registry.LoadRegressor));

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        var values = Array.ConvertAll(parts, _ => new double[features.Rows]);
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part].Predict(features, values[part]);
        }

        Blend(values).CopyTo(predictions);
    }

    public ModelState ToState() => new ModelState(Kind).Set("parts", Array.ConvertAll(parts, ModelState.Of));

    /// <summary>From the smooth fit, the fine fit, and the local means of the products and of the squares.</summary>
    private static double[] Blend(double[][] values) =>
        [
            .. values[0]
                .Select(
                    (smooth, row) =>
                        double.Lerp(
                            smooth,
                            values[1][row],
                            Math.Clamp(((values[2][row] / (values[3][row] + 1e-12)) - LeastSlope) / (1 - (1.5 * LeastSlope)), 0, 1)
                        )
                ),
        ];
}
