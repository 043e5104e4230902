using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>Blends fits with weights that are positive, sum to 1, and minimise the loss of their held-out predictions.</summary>
internal static class Stack
{
    private const int MostWeighingRows = 100_000;
    private const int MostSteps = 8;
    private const double LeastWeight = 0.04;

    // A step must gain this many useless parameters' worth of loss.
    private const double LeastGain = 0.3;
    private const double LeastGainOverConstantVariance = 8;
    private static readonly double[] StepSizes = [0.5, 0.25, 0.1];

    private static double LargestLead(LearningTask task, ReadOnlySpan<double> rival, double[] blend, double[]? rowWeights)
    {
        var largest = 0.0;
        for (var row = 0; row < blend.Length; row++)
        {
            largest = Math.Max(
                largest,
                (rowWeights?[row] ?? 1) * (task.Loss(task.Targets.Span[row], rival[row]) - task.Loss(task.Targets.Span[row], blend[row]))
            );
        }

        return largest;
    }

    /// <summary>What one useless parameter adds to the total held-out loss.</summary>
    private static double ParameterCost(LearningTask task, IReadOnlyList<LearnerFit> fits, double[]? rowWeights)
    {
        ReadOnlySpan<double> targets = task.Targets.Span,
            best = fits.MinBy(fit => task.MeanLoss(fit.HeldOut.Span))!.HeldOut.Span;
        var sum = 0.0;
        for (var row = 0; row < targets.Length; row++)
        {
            var square = (targets[row] - best[row]) * (targets[row] - best[row]);
            sum += task.IsVariance ? square / (4 * Math.Pow(Math.Max(best[row], 0.01), 1.5)) : square * (rowWeights?[row] ?? 1);
        }

        return sum / targets.Length;
    }

    /// <summary>
    /// Starts from the best single fit, and moves toward whichever helps most until none does.
    /// A fit's handicap is a number of useless parameters, charged in proportion to its weight.
    /// </summary>
    public static double[] Weigh(LearningTask task, IReadOnlyList<LearnerFit> fits, IReadOnlyList<double> handicaps, double[]? rowWeights)
    {
        var (rows, unit) = (Math.Min(task.Rows, MostWeighingRows), ParameterCost(task, fits, rowWeights));
        var weights = new double[fits.Count];
        var blend = new double[rows];
        double LossAfter(int fit, double size)
        {
            ReadOnlySpan<double> targets = task.Targets.Span,
                heldOut = fits[fit].HeldOut.Span;
            var sum = unit * weights.Select((weight, other) => handicaps[other] * ((weight * (1 - size)) + (other == fit ? size : 0))).Sum();
            for (var row = 0; row < blend.Length; row++)
            {
                sum += (rowWeights is null ? 1 : rowWeights[row]) * task.Loss(targets[row], blend[row] + (size * (heldOut[row] - blend[row])));
            }

            return sum;
        }

        var loss = double.MaxValue;
        for (var step = 0; step <= MostSteps; step++)
        {
            var (best, bestSize, toBeat) = (-1, 0.0, loss - (LeastGain * unit));
            for (var fit = 0; fit < fits.Count; fit++)
            {
                foreach (var size in step == 0 ? [1.0] : StepSizes)
                {
                    // The margin lets the earlier, simpler fit win a tie, whatever the round-off.
                    if (LossAfter(fit, size) is var candidate && candidate < (toBeat * (1 - 1e-6)) - 1e-9)
                    {
                        (best, bestSize, toBeat) = (fit, size, candidate);
                    }
                }
            }

            if (best < 0)
            {
                break;
            }

            loss = toBeat;
            weights = [.. weights.Select((weight, fit) => (weight * (1 - bestSize)) + (fit == best ? bestSize : 0))];
            System.Numerics.Tensors.TensorPrimitives.Lerp(blend, fits[best].HeldOut.Span[..rows], bestSize, blend);
        }

        // Equal noise is common, and the first fit, a constant, is then far better than any that chance makes look better.
        // Nor does a lead over it count if it comes from one row: a wild fit can guess an outlier by luck.
        var lead = LossAfter(0, 1) - loss;
        if (lead < (task.IsVariance ? LeastGainOverConstantVariance * unit : LargestLead(task, fits[0].HeldOut.Span, blend, rowWeights)))
        {
            return [1, .. new double[fits.Count - 1]];
        }

        var total = weights.Where(weight => weight >= LeastWeight).Sum();
        return Array.ConvertAll(weights, weight => weight >= LeastWeight ? weight / total : 0);
    }

    /// <summary>The weighted sum of the fits whose weight is not 0.</summary>
    public static LearnerFit Combine(
        IReadOnlyList<LearnerFit> fits,
        double[] weights,
        string? description = null,
        Func<double[], LearnerFit>? reweight = null
    )
    {
        var members = fits.Zip(weights, (fit, weight) => (Fit: fit, Weight: weight))
            .Where(member => member.Weight > 0)
            .OrderByDescending(member => member.Weight)
            .ToArray();
        double[] heldOut = new double[fits[0].HeldOut.Length],
            noiseShares = [.. Enumerable.Repeat(1.0, heldOut.Length)];
        foreach (var (fit, weight) in members)
        {
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(fit.HeldOut.Span, weight, heldOut, heldOut);
            var own = fit.NoiseShares.Span;
            for (var row = 0; row < own.Length; row++)
            {
                noiseShares[row] -= weight * (1 - own[row]);
            }
        }

        description ??= string.Join(
            " + ",
            members.Select(member => FormattableString.Invariant($"{100 * member.Weight:0}% {member.Fit.Description}"))
        );
        var regressor = new StackRegressor([.. members.Select(member => member.Fit.Regressor)], [.. members.Select(member => member.Weight)]);
        return new LearnerFit(regressor, description, () => heldOut)
        {
            NeverNegative = true,
            Reweight = reweight,
            NoiseShares = noiseShares,
        };
    }
}
