using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Nadaraya–Watson or local-linear regression, with one bandwidth in sds of the covariates, chosen by leave-one-out loss.</summary>
internal sealed class KernelLearner(bool localLinear, double? fixedBandwidth) : ILearner
{
    /// <summary>Above this many rows, those in each small cell are merged into their centroid; or in wide data, far rows count in groups.</summary>
    private const int MostExactRows = 5000;

    // With more features than this, small cells hold too few rows for merging to save time.
    private const int MostNarrowFeatures = 3;

    // The groups that a query opens at each level, so about 2,000 of its nearest rows count one by one.
    private const int OpenGroups = 64;

    // Cell diagonals, in bandwidths. The coarser cells only rank bandwidths.
    private const double FittingCell = 0.35;
    private const double TuningCell = 0.9;
    private const int MostSlopes = 12;
    private const double WidestBandwidth = 8;
    private const double NarrowestBandwidth = 0.001;

    /// <summary>A fixed bandwidth asks for the textbook estimator, a local mean of the squares.</summary>
    public NoiseMethod DefaultNoise => fixedBandwidth is null ? NoiseMethod.Shape : NoiseMethod.Squares;

    public LearnerFit Fit(LearningTask task)
    {
        var slopes = localLinear ? FeatureScreen.Strongest(task, MostSlopes) : [];
        var isNarrow = task.Features.Columns <= MostNarrowFeatures;
        var grouped = isNarrow || task.Rows <= MostExactRows ? null : new KernelIndex(PointSet.Merge(task.Features), OpenGroups);
        KernelRegressor Build(double bandwidth, double cell)
        {
            var index = grouped ?? new KernelIndex(PointSet.Merge(task.Features, cell * bandwidth / Math.Sqrt(task.Features.Columns)));
            return new KernelRegressor(index, index.Points.Set.Sums(task.Targets.Span), bandwidth, slopes);
        }

        var sample = task.Head(isNarrow ? 20_000 : Math.Clamp(task.Rows / 8, 1000, 2000));
        var bandwidth = fixedBandwidth ?? Tune(task, candidate => sample.MeanLoss(Build(candidate, TuningCell).LeaveOneOut(sample)));
        var regressor = Build(bandwidth, task.Rows > MostExactRows ? FittingCell : 0);
        var description = FormattableString.Invariant($"{(localLinear ? "local-linear" : "kernel")} (bandwidth = {bandwidth:G3})");
        return new LearnerFit(regressor, description, () => regressor.LeaveOneOut(task)) { NeverNegative = !localLinear };
    }

    /// <summary>Halves the bandwidth until it is well past both the best so far and the textbook rule, then looks either side of the best.</summary>
    private static double Tune(LearningTask task, Func<double, double> lossOf)
    {
        var (best, bestLoss) = (WidestBandwidth, double.MaxValue);
        void Try(double bandwidth)
        {
            if (lossOf(bandwidth) is var loss && loss < bestLoss * (1 - 1e-6))
            {
                (best, bestLoss) = (bandwidth, loss);
            }
        }

        var textbook = Math.Pow(task.Rows, -1.0 / (task.Features.Columns + 4));
        for (
            var bandwidth = WidestBandwidth;
            bandwidth >= Math.Max(NarrowestBandwidth, Math.Min(best / 2, textbook / (task.Features.Columns <= MostNarrowFeatures ? 8 : 2)));
            bandwidth /= 2
        )
        {
            Try(bandwidth);
        }

        var coarse = best;
        Try(coarse * Math.Sqrt(2));
        Try(coarse / Math.Sqrt(2));
        return best;
    }
}
