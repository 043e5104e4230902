using System.Runtime.InteropServices;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Baselines;

/// <summary>
/// Cell means. A feature with few values has a bin for each; the others are cut at quantiles, into a number of bins
/// chosen by leave-one-out loss. A cell with one row gets the overall mean, since it has no sd.
/// </summary>
internal sealed class StrataLearner(int? fixedBins) : ILearner
{
    private const int MostValuesOfDiscreteFeature = 10;

    public LearnerFit Fit(LearningTask task)
    {
        var columns = new double[task.Features.Columns][];
        var distinct = new double[columns.Length][];
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j] = task.Features.Column(j);
            Array.Sort(columns[j]);
            distinct[j] = [.. columns[j].Where((value, i) => i == 0 || value > columns[j][i - 1])];
        }

        LearnerFit FitBins(int bins) => FitCells(task, [.. columns.Select((column, j) => Cuts(column, distinct[j], bins))], bins);
        var best = FitBins(fixedBins ?? 1);
        var mostValues = distinct.Max(values => values.Length);
        var tunes = fixedBins is null && mostValues > MostValuesOfDiscreteFeature;
        for (int bins = 2, misses = 0; tunes && misses < 4 && bins <= task.Rows / 2; bins = (bins * 3 / 2) + (bins % 2))
        {
            var fit = FitBins(bins);
            (best, misses) = task.MeanLoss(fit.HeldOut.Span) < task.MeanLoss(best.HeldOut.Span) ? (fit, 0) : (best, misses + 1);
        }

        return best;
    }

    private static double[] Cuts(double[] sorted, double[] distinct, int bins)
    {
        var lastInBin = distinct.Length <= Math.Max(bins, MostValuesOfDiscreteFeature)
            ? Enumerable.Range(0, distinct.Length)
            : Enumerable.Range(1, bins - 1).Select(bin => Array.BinarySearch(distinct, sorted[(int)((((long)bin * sorted.Length) - 1) / bins)])).Distinct();
        return [.. lastInBin.Where(i => i < distinct.Length - 1).Select(i => (distinct[i] + distinct[i + 1]) / 2)];
    }

    private static LearnerFit FitCells(LearningTask task, double[][] cuts, int bins)
    {
        var targets = task.Targets.Span;
        var keys = new long[task.Rows];
        var cells = new Dictionary<long, (int Count, double Sum)>();
        for (var row = 0; row < keys.Length; row++)
        {
            keys[row] = StrataRegressor.CellOf(cuts, task.Features.Row(row));
            ref var cell = ref CollectionsMarshal.GetValueRefOrAddDefault(cells, keys[row], out _);
            cell = (cell.Count + 1, cell.Sum + targets[row]);
        }

        var overall = (Count: task.Rows, Sum: cells.Values.Sum(cell => cell.Sum));
        double[] heldOut = new double[task.Rows], noiseShares = new double[task.Rows];
        for (var row = 0; row < keys.Length; row++)
        {
            var (count, sum) = cells[keys[row]] is { Count: > 1 } cell ? cell : overall;
            (heldOut[row], noiseShares[row]) = ((sum - targets[row]) / (count - 1), 1 - (1.0 / count));
        }

        var means = cells.Where(cell => cell.Value.Count > 1).ToDictionary(cell => cell.Key, cell => cell.Value.Sum / cell.Value.Count);
        return new LearnerFit(new StrataRegressor(cuts, means, overall.Sum / overall.Count), $"strata ({means.Count} cells, bins = {bins})", () => heldOut)
        {
            NeverNegative = true,
            NoiseShares = noiseShares,
            Note = cells.Count - means.Count > task.Rows / 5 ? "Many strata hold a single row and got the overall mean; use fewer covariates or another oracle." : null,
        };
    }
}
