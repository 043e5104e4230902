using MathNet.Numerics.Statistics;
using OracleFramework.Oracles;

namespace OracleFramework.Reports.Pages;

/// <summary>Training rows in random order, with what the model predicts for them. Large data is sampled, so a report costs little beside the fit.</summary>
internal sealed class FitSample
{
    private const int MostRows = 10_000;

    public FitSample(FittedOracle model, OracleTask task)
    {
        var total = task.Outcomes.Length;
        var rows = new RandomSource(task.Context.Seed, "report sample").Permutation(total)[..Math.Min(total, MostRows)];
        var context = task.Context with { Progress = null };
        Covariates = task.Covariates.Take(rows);
        Outcomes = Array.ConvertAll(rows, row => task.Outcomes.Span[row]);
        (Means, Sds) = (model.PredictMean(Covariates, context), model.PredictSd(Covariates, context));
        All = [.. Enumerable.Range(0, rows.Length)];
    }

    public Covariates Covariates { get; }

    public double[] Outcomes { get; }

    public double[] Means { get; }

    public double[] Sds { get; }

    public int[] All { get; }

    /// <summary>Rows in order of a value, cut into bins of about equal size. Equal values stay together.</summary>
    public static int[][] Bins(IEnumerable<int> rows, Func<int, double> value, int count)
    {
        int[][] ties = [.. rows.GroupBy(value).OrderBy(tie => tie.Key).Select(tie => tie.ToArray())];
        if (ties.Length <= count)
        {
            return ties;
        }

        var (size, bins) = (ties.Sum(tie => tie.Length) / count, new List<List<int>> { new() });
        foreach (var tie in ties)
        {
            if (bins[^1].Count >= size)
            {
                bins.Add([]);
            }

            bins[^1].AddRange(tie);
        }

        // A few rows left over would make a wild last point.
        return bins is [.., var before, var last] && last.Count < size / 2
            ? [.. bins.SkipLast(2).Select(bin => bin.ToArray()), [.. before, .. last]]
            : [.. bins.Select(bin => bin.ToArray())];
    }

    public double Mean(int[] rows) => rows.Select(row => Means[row]).Mean();

    public double Sd(int[] rows) => rows.Select(row => Sds[row]).RootMeanSquare();

    public double Residual(int[] rows) => rows.Select(row => Outcomes[row] - Means[row]).RootMeanSquare();

    /// <summary>The variance of the fitted mean and sd between bins, less what bins drawn at random would show.</summary>
    public double Relevance(int[][] bins) =>
        new[] { Means, Sds }.Sum(values =>
        {
            var (mean, variance) = values.MeanVariance();
            return (bins.Sum(bin => bin.Length * Math.Pow(bin.Select(row => values[row]).Mean() - mean, 2)) - ((bins.Length - 1) * variance))
                / values.Length;
        });
}
