namespace OracleFramework.Oracles.Learning;

/// <summary>The squared-residual step: a regression on the squares of a mean fit's held-out residuals, kept positive.</summary>
internal sealed class VarianceFit
{
    // As shares of the mean squared residual: σ̂ stays above a thousandth of the typical sd.
    private const double LeastVariance = 1e-6;
    private const double WeightDamping = 0.05;

    // Leverage beyond one half means that the mean has few rows to spare, and its error can no longer be told from noise.
    private const double LeastNoiseShare = 0.5;

    // In units of the outcome's variance. Below it the residuals are round-off.
    private const double NoNoise = 1e-24;

    private readonly LearnerFit? _fit;

    public VarianceFit(ILearner learner, LearningTask meanTask, LearnerFit meanFit, double outcomeVariance)
    {
        ReadOnlySpan<double> targets = meanTask.Targets.Span,
            heldOut = meanFit.HeldOut.Span,
            noiseShares = meanFit.NoiseShares.Span;
        if (heldOut.Length != targets.Length)
        {
            throw new InvalidOperationException($"{meanFit.Description} gave {heldOut.Length} held-out predictions for {targets.Length} rows.");
        }

        var squares = new double[targets.Length];
        for (var row = 0; row < squares.Length; row++)
        {
            squares[row] =
                (targets[row] - heldOut[row])
                * (targets[row] - heldOut[row])
                * (noiseShares.IsEmpty ? 1 : Math.Max(noiseShares[row], LeastNoiseShare));
        }

        var mean = squares.Average();
        if (!double.IsFinite(mean))
        {
            throw new InvalidOperationException($"{meanFit.Description} gave a held-out prediction of NaN or infinity.");
        }

        if (mean < NoNoise)
        {
            Model = new ScaledRegressor(null, mean * outcomeVariance);
            return;
        }

        var task = meanTask with { Targets = Array.ConvertAll(squares, square => square / mean), IsVariance = true };
        _fit = learner.Fit(task);
        var floor = _fit.NeverNegative ? LeastVariance : TuneFloor(task, _fit.HeldOut.Span);
        Model = new ScaledRegressor(_fit.Regressor, 0, mean * outcomeVariance, floor, squares.Max() / mean);
    }

    public ScaledRegressor Model { get; }

    public string Description => _fit?.Description ?? "constant";

    public string? Note => _fit?.Note;

    public double HeldOutSd(int row) => Math.Sqrt(Model.Unscale(_fit?.HeldOut.Span[row] ?? 0));

    /// <summary>Weights near 1/σ̂², with mean 1, or null if they hardly vary. Each is held out, so a row's own noise does not set its weight.</summary>
    public double[]? PrecisionWeights()
    {
        if (_fit is null)
        {
            return null;
        }

        var weights = Array.ConvertAll(_fit.HeldOut.ToArray(), variance => 1 / (Math.Max(variance, 0) + WeightDamping));
        var moments = Moments.Of(weights);
        return moments.Sd < 0.25 * moments.Mean ? null : Array.ConvertAll(weights, weight => weight / moments.Mean);
    }

    private static double TuneFloor(LearningTask task, ReadOnlySpan<double> heldOut)
    {
        var floored = new double[heldOut.Length];
        var (best, bestLoss) = (1.0, double.MaxValue);
        for (var floor = 1.0; floor > 1e-3; floor /= 2)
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
