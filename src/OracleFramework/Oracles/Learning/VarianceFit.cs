namespace OracleFramework.Oracles.Learning;

/// <summary>The variance step: σ̂² from a mean fit's held-out residuals, kept positive.</summary>
internal sealed class VarianceFit
{
    // As a share of the mean squared residual: σ̂ stays above a thousandth of the typical sd.
    private const double LeastVariance = 1e-6;
    private const double LeastTunedFloor = 1e-3;

    private readonly LearnerFit? _fit;

    public VarianceFit(ILearner learner, NoiseMethod method, Residuals residuals, double outcomeVariance)
    {
        var scale = residuals.MeanSquare * outcomeVariance;
        if (residuals.AreRoundOff)
        {
            Model = new ScaledRegressor(null, scale);
            return;
        }

        var task = residuals.MeanTask with { Targets = residuals.Squares(), IsVariance = true };
        _fit = method == NoiseMethod.Squares ? learner.Fit(task) : ShapeFit.Of(learner, residuals, new SimpleNoise(residuals));
        Model = Bounded(task, _fit, scale);
    }

    public ScaledRegressor Model { get; }

    public string Description => _fit?.Description ?? "constant";

    public string? Note => _fit?.Note;

    /// <summary>A fit to residuals' sizes, held above a floor and below the largest of them.</summary>
    public static ScaledRegressor Bounded(LearningTask task, LearnerFit fit, double scale)
    {
        var floor = fit.NeverNegative ? Math.Pow(LeastVariance, task.ResidualPower / 2) : TuneFloor(task, fit.HeldOut.Span);
        var largest = System.Numerics.Tensors.TensorPrimitives.Max(task.Targets.Span);
        return new ScaledRegressor(fit.Regressor, 0, scale, floor, Math.Max(largest, floor));
    }

    public double HeldOutSd(int row) => Math.Sqrt(Model.Unscale(_fit?.HeldOut.Span[row] ?? 0));

    private static double TuneFloor(LearningTask task, ReadOnlySpan<double> heldOut)
    {
        var floored = new double[heldOut.Length];
        var (best, bestLoss) = (1.0, double.MaxValue);
        for (var floor = 1.0; floor > LeastTunedFloor; floor /= 2)
        {
            for (var row = 0; row < floored.Length; row++)
            {
                floored[row] = Math.Max(heldOut[row], floor);
            }

            if (task.MeanLoss(floored) is var loss && loss < bestLoss)
            {
                (best, bestLoss) = (floor, loss);
            }
        }

        return best;
    }
}
