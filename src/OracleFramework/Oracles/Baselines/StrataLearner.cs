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

    public NoiseMethod DefaultNoise => NoiseMethod.Squares;

    public LearnerFit Fit(LearningTask task)
    {
        var columns = new double[task.Features.Columns][];
        var distinct = new double[columns.Length][];
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j] = task.Features.Column(j);
            distinct[j] = FewValues(columns[j]) ?? SortAndListValues(columns[j]);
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

    /// <summary>The sorted values of a discrete feature, found without sorting its rows; null for any other.</summary>
    private static double[]? FewValues(double[] column)
    {
        var values = new List<double>();
        foreach (var value in column)
        {
            var matches = 0;
            foreach (var known in CollectionsMarshal.AsSpan(values))
            {
                matches += known == value ? 1 : 0;
            }

            if (matches == 0)
            {
                values.Add(value);
                if (values.Count > MostValuesOfDiscreteFeature)
                {
                    return null;
                }
            }
        }

        return [.. values.Order()];
    }

    private static double[] SortAndListValues(double[] column)
    {
        Array.Sort(column);
        return [.. column.Where((value, i) => i == 0 || value > column[i - 1])];
    }

    private static double[] Cuts(double[] sorted, double[] distinct, int bins)
    {
        var lastInBin =
            distinct.Length <= Math.Max(bins, MostValuesOfDiscreteFeature)
                ? Enumerable.Range(0, distinct.Length)
                : Enumerable
                    .Range(1, bins - 1)
                    .Select(bin => Array.BinarySearch(distinct, sorted[(int)((((long)bin * sorted.Length) - 1) / bins)]))
                    .Distinct();
        return [.. lastInBin.Where(i => i < distinct.Length - 1).Select(i => (distinct[i] + distinct[i + 1]) / 2)];
    }

    private static LearnerFit FitCells(LearningTask task, double[][] cuts, int bins)
    {
        var targets = task.Targets.Span;
        var cellOfRow = new int[task.Rows];
        var numbers = new Dictionary<long, int>();
        var cells = new List<(int Count, double Sum)>();
        for (var row = 0; row < cellOfRow.Length; row++)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(
                numbers,
                StrataRegressor.CellOf(cuts, task.Features.Row(row)),
                out var exists
            );
            if (!exists)
            {
                number = cells.Count;
                cells.Add(default);
            }

            cells[cellOfRow[row] = number] = (cells[number].Count + 1, cells[number].Sum + targets[row]);
        }

        var overall = (Count: task.Rows, Sum: cells.Sum(cell => cell.Sum));
        double[] heldOut = new double[task.Rows],
            noiseShares = new double[task.Rows];
        for (var row = 0; row < cellOfRow.Length; row++)
        {
            var (count, sum) = cells[cellOfRow[row]] is { Count: > 1 } cell ? cell : overall;
            (heldOut[row], noiseShares[row]) = ((sum - targets[row]) / (count - 1), 1 - (1.0 / count));
        }

        var means = numbers
            .Where(cell => cells[cell.Value].Count > 1)
            .ToDictionary(cell => cell.Key, cell => cells[cell.Value].Sum / cells[cell.Value].Count);
        return new LearnerFit(new StrataRegressor(cuts, means, overall.Sum / overall.Count), $"strata ({means.Count} cells, bins = {bins})", () =>
            heldOut
        )
        {
            NeverNegative = true,
            NoiseShares = noiseShares,
            Note =
                cells.Count - means.Count > task.Rows / 5
                    ? "Many strata hold a single row and got the overall mean; use fewer covariates or another oracle."
                    : null,
        };
    }
}
