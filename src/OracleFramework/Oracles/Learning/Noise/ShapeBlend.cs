using System.Numerics.Tensors;

namespace OracleFramework.Oracles.Learning;

/// <summary>
/// Blends two shapes as power · ((1 − share) · first + share · second), at the posterior mean under the held-out loss r²/σ̂ + σ̂.
/// Where the rows can tell the shapes apart the better one wins; where a few rows rule that loss, the blend stays near their average.
/// </summary>
internal static class ShapeBlend
{
    private const int MostRows = 50_000;
    private const int ShareSteps = 8;

    // Either shape alone is as likely as this many of the blends between them, so that a clear winner is not diluted.
    private const double PureOdds = 2;
    private const double LeastShare = 0.05;

    private const double LeastPower = 0.4;
    private const double PowerStep = 0.1;
    private const int PowerSteps = 11;
    private const double PowerSd = 0.15;

    // Under heavy tails a sample's squares understate their own spread, and each shape has been shrunk so hard that their average is too flat.
    private const double Doubt = 4;
    private const double Boost = 0.12;

    /// <summary>The factor on exp(shape) that minimises the loss.</summary>
    public static double Level(double[] shape, double[] squares)
    {
        var sds = Exponential(shape, 1);
        return Math.Sqrt(Ratios(squares, sds) / sds.Sum());
    }

    public static Shape Of(Shape first, Shape second, double[] squares, double heaviness)
    {
        if (first.IsFlat && second.IsFlat)
        {
            return first;
        }

        var rows = Math.Min(squares.Length, MostRows);
        squares = squares[..rows];
        double[] At(double share)
        {
            var shape = new double[rows];
            TensorPrimitives.Lerp(first.HeldOut.AsSpan(0, rows), second.HeldOut.AsSpan(0, rows), share, shape);
            TensorPrimitives.Subtract(shape, shape.Average(), shape);
            return shape;
        }

        var sharpness = Sharpness(At(0.5), squares) / (1 + (Doubt * heaviness));
        var candidates = new List<(double Share, double Power, double LogPosterior)>();
        // A learner that found nothing is no reason to doubt the simple models, which need far fewer rows.
        for (var step = 0; step <= (second.IsFlat ? 0 : ShareSteps); step++)
        {
            var share = (double)step / ShareSteps;
            var sharePrior = step is 0 or ShareSteps ? Math.Log(PureOdds) : 0;
            foreach (var (power, loss) in LossByPower(At(share), squares))
            {
                var powerPrior = -Math.Pow((power - 1 - (Boost * heaviness)) / PowerSd, 2) / 2;
                candidates.Add((share, power, sharePrior + powerPrior - (sharpness * loss)));
            }
        }

        var best = candidates.Max(candidate => candidate.LogPosterior);
        var odds = candidates.ConvertAll(candidate => Math.Exp(candidate.LogPosterior - best));
        var meanShare = candidates.Zip(odds, (candidate, odd) => candidate.Share * odd).Sum() / odds.Sum();
        var meanPower = candidates.Zip(odds, (candidate, odd) => candidate.Power * odd).Sum() / odds.Sum();

        // Stretched so that a shape with next to no share is left out, and costs nothing to predict or store.
        meanShare = Math.Clamp((meanShare - LeastShare) / (1 - (2 * LeastShare)), 0, 1);
        return first.Times(meanPower * (1 - meanShare)).Plus(second.Times(meanPower * meanShare));
    }

    /// <summary>The total loss at the best level, for each power of the shape.</summary>
    private static IEnumerable<(double Power, double Loss)> LossByPower(double[] shape, double[] squares)
    {
        double[] sds = Exponential(shape, LeastPower),
            factors = Exponential(shape, PowerStep);
        for (var step = 0; step <= PowerSteps; step++)
        {
            yield return (LeastPower + (step * PowerStep), 2 * Math.Sqrt(Ratios(squares, sds) * sds.Sum()));
            TensorPrimitives.Multiply(sds, factors, sds);
        }
    }

    /// <summary>What turns the loss into a log likelihood: its curvature over the variance of its slope. It is 1/σ for normal noise, and far less for heavy tails.</summary>
    private static double Sharpness(double[] shape, double[] squares)
    {
        var (level, sds) = (Level(shape, squares), Exponential(shape, 1));
        double curvature = 0,
            variance = 0;
        for (var row = 0; row < sds.Length; row++)
        {
            var sd = level * sds[row];
            var slope = sd - (squares[row] / sd);
            (curvature, variance) = (curvature + (2 * sd), variance + (slope * slope));
        }

        return curvature / Math.Max(variance, 1);
    }

    private static double[] Exponential(double[] shape, double power)
    {
        var values = new double[shape.Length];
        TensorPrimitives.Multiply(shape, power, values);
        TensorPrimitives.Exp<double>(values, values);
        return values;
    }

    private static double Ratios(double[] squares, double[] sds)
    {
        var sum = 0.0;
        for (var row = 0; row < sds.Length; row++)
        {
            sum += squares[row] / sds[row];
        }

        return sum;
    }
}
