using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Exact k nearest neighbours, with k chosen by leave-one-out loss from a geometric ladder.</summary>
internal sealed class KnnLearner(int? fixedK) : ILearner
{
    private const int MostTuningRows = 20_000;
    private const int MostTuningRowsWhenDiffuse = 4000;
    private const int MostK = 4096;
    private const double LadderRatio = 1.45;
    private static readonly ILearner Constant = OracleRegistry.Baselines.CreateLearner("constant");

    /// <summary>A fixed k asks for the textbook estimator, the mean of the k nearest squares.</summary>
    public NoiseMethod DefaultNoise => fixedK is null ? NoiseMethod.Shape : NoiseMethod.Squares;

    public LearnerFit Fit(LearningTask task)
    {
        LearnerFit AllRows(LearnerFit constant, string? note = null) =>
            new(constant.Regressor, "knn (all rows)", constant.HeldOut.ToArray) { NeverNegative = true, Note = note };
        if (fixedK >= task.Rows)
        {
            return AllRows(Constant.Fit(task), $"k = {fixedK} is not below the number of training rows, so all rows were used.");
        }

        var index = NeighbourIndex.Of(task.Features);
        var pointSums = index.Set.Sums(task.Targets.Span);
        double[][] LeaveOneOut(LearningTask rows, int[] ladder) => KnnLearner.LeaveOneOut(rows, index, pointSums, ladder);
        var (k, heldOut) = (fixedK ?? 0, Array.Empty<double>());
        if (fixedK is null)
        {
            var sample = task.Head(index.IsDiffuse ? MostTuningRowsWhenDiffuse : MostTuningRows);
            (k, heldOut) = Tune(sample, Math.Min(MostK, task.Rows * 2 / 3), LeaveOneOut);
            var constant = Constant.Fit(task);
            if (sample.MeanLoss(constant.HeldOut.Span[..sample.Rows]) <= sample.MeanLoss(heldOut))
            {
                return AllRows(constant);
            }
        }

        return new LearnerFit(new KnnRegressor(index, pointSums, k), $"knn (k = {k})", () =>
            heldOut.Length == task.Rows ? heldOut : LeaveOneOut(task, [k])[0]
        )
        {
            NeverNegative = true,
        };
    }

    /// <summary>One search serves every k up to its own. The ladder is extended only while the best k is near its top.</summary>
    private static (int K, double[] HeldOut) Tune(LearningTask sample, int mostK, Func<LearningTask, int[], double[][]> leaveOneOut)
    {
        var (best, bestLoss) = ((K: 0, HeldOut: Array.Empty<double>()), double.MaxValue);
        var (next, reach) = (sample.IsVariance ? 5 : 1, Math.Min(128, (sample.IsVariance ? 6 : 3) * Math.Sqrt(sample.Rows)));
        for (; next <= mostK && (best.K == 0 || best.K * Math.Pow(LadderRatio, 2.5) >= next); reach *= 3)
        {
            var ladder = new List<int>();
            for (; next <= Math.Min(mostK, reach); next = Math.Max(next + 1, (int)Math.Round(next * LadderRatio)))
            {
                ladder.Add(next);
            }

            foreach (var (k, heldOut) in ladder.Zip(leaveOneOut(sample, [.. ladder])))
            {
                if (sample.MeanLoss(heldOut) is var loss && loss < bestLoss * (1 - 1e-9))
                {
                    (best, bestLoss) = ((k, heldOut), loss);
                }
            }
        }

        return best;
    }

    /// <summary>A row's k nearest others are its k + 1 nearest rows less itself.</summary>
    private static double[][] LeaveOneOut(LearningTask rows, NeighbourIndex index, double[] pointSums, int[] ladder)
    {
        var slotSums = index.BySlot(pointSums);
        var heldOut = Array.ConvertAll(ladder, _ => new double[rows.Rows]);
        rows.Context.ForBlocks(rows.Rows, Math.Clamp(rows.Rows / 16, 1024, 65_536), (start, count) =>
        {
            var totals = index.Search.Search(rows.Features.Slice(start, count), Array.ConvertAll(ladder, k => k + 1), slotSums);
            var targets = rows.Targets.Span;
            for (int row = start, at = 0; row < start + count; row++)
            {
                for (var step = 0; step < ladder.Length; step++, at++)
                {
                    heldOut[step][row] = (totals[at].Sum - targets[row]) / (totals[at].Rows - 1);
                }
            }
        });
        return heldOut;
    }
}
