using MathNet.Numerics.Statistics;
using OracleFramework.Studies;

namespace OracleFramework.Rates;

/// <summary>One oracle's losses, by size and then by replication, and resampled versions of their means.</summary>
internal sealed class LearningCurve(int[] sizes, double[][] losses, double[] fileShares, long seed)
{
    private const int Resamples = 1000;

    public int[] Sizes => sizes;

    public double[][] Losses => losses;

    public int Replications => losses[0].Length;

    public double[] Means { get; } = Array.ConvertAll(losses, values => values.Average());

    /// <summary>The 90th percentile at each size: the rate assumption is a high-probability bound.</summary>
    public double[] UpperQuantiles { get; } = Array.ConvertAll(losses, values => values.Quantile(0.9));

    /// <summary>The losses less those of another fit in the same replications.</summary>
    public LearningCurve Above(double[] others) =>
        new(sizes, [.. losses.Select(values => values.Zip(others, (own, other) => own - other).ToArray())], fileShares, seed);

    /// <summary>Whether the last loss is clearly above another curve's. Both are scored on the same rows, whose noise leaves the difference.</summary>
    public bool EndsClearlyAbove(LearningCurve other)
    {
        var gap = Above(other.Losses[^1]);
        var margin = Study.MarginInErrors(Replications) * gap.ErrorOf(gap.Losses[^1], sizes.Length - 1);
        return gap.Means[^1] > margin + (Ranking.Resolution * other.Means[^1]);
    }

    /// <summary>The standard error of a mean over this curve's replications, with the file's part.</summary>
    public double ErrorOf(double[] values, int size) => Math.Sqrt(Moments.Of(values).Variance * ((1.0 / Replications) + fileShares[size]));

    /// <summary>
    /// The standard error of a statistic of positive mean losses, by leaving out one replication at a time, with the file's part as in <see cref="Resample"/>.
    /// Squared errors are very skewed, and on them the jackknife covers better than the bootstrap.
    /// </summary>
    public double JackknifeError(Func<double[], double> statistic)
    {
        double Spread(Func<int, double, double> move) =>
            Moments
                .Of([
                    .. Enumerable
                        .Range(0, Replications)
                        .Select(i => statistic([.. Means.Select((mean, s) => mean * move(s, (losses[s][i] / mean) - 1))])),
                ])
                .Variance;
        var monteCarlo =
            Spread((_, excess) => Math.Max(1e-6, 1 - (excess / (Replications - 1)))) * (Replications - 1) * (Replications - 1) / Replications;
        return Math.Sqrt(monteCarlo + Spread((s, excess) => Math.Exp(excess * Math.Sqrt(fileShares[s]))));
    }

    /// <summary>
    /// Curves of mean loss from resampling whole replications. On a file, each also gets a Gaussian term for the file's own sampling error:
    /// the mean over all subsamples of m rows among N has at most m/N of the variance of one.
    /// </summary>
    public IEnumerable<double[]> Resample()
    {
        var random = new RandomSource(seed, "resampling");
        double[] counts = new double[Replications],
            normals = new double[Replications];
        for (var resample = 0; resample < Resamples; resample++)
        {
            Array.Clear(counts);
            for (var i = 0; i < Replications; i++)
            {
                counts[random.NextInt(Replications)]++;
            }

            random.FillNormal(normals);
            var curve = new double[sizes.Length];
            for (var s = 0; s < curve.Length; s++)
            {
                double mean = 0,
                    shift = 0;
                for (var i = 0; i < Replications; i++)
                {
                    mean += counts[i] * losses[s][i] / Replications;
                    shift += normals[i] * (losses[s][i] - Means[s]);
                }

                shift *= Math.Sqrt(fileShares[s] / (Replications - 1));
                curve[s] = mean + shift;
            }

            yield return curve;
        }
    }
}
