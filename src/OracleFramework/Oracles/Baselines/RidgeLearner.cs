using MathNet.Numerics.LinearAlgebra;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Baselines;

/// <summary>Ridge regression with a free intercept. One eigendecomposition gives the exact leave-one-out loss of every penalty.</summary>
internal sealed class RidgeLearner(double? fixedPenalty) : ILearner
{
    private const int MostTuningRows = 50_000;

    public LearnerFit Fit(LearningTask task)
    {
        var basis = new PrincipalAxes(task);

        // The last penalty is in effect infinite: the constant fit.
        double[] penalties = fixedPenalty is { } given ? [given] : [1e-6, .. Enumerable.Range(-2, 15).Select(step => Math.Pow(10, step / 2.0)), 1e12];
        var losses = new double[penalties.Length];
        if (penalties.Length > 1)
        {
            var shrinkages = Array.ConvertAll(penalties, basis.Inverses);
            var scores = new double[task.Features.Columns];
            for (var row = 0; row < Math.Min(task.Rows, MostTuningRows); row++)
            {
                basis.Project(row, scores);
                for (var p = 0; p < penalties.Length; p++)
                {
                    losses[p] += task.Loss(task.Targets.Span[row], basis.LeaveOut(row, scores, shrinkages[p]).Prediction);
                }
            }
        }

        var penalty = penalties[Array.IndexOf(losses, losses.Min())];
        var inverses = basis.Inverses(penalty);
        double[] heldOut = new double[task.Rows], noiseShares = new double[task.Rows];
        task.Context.ForBlocks(task.Rows, 16_384, (start, count) =>
        {
            var scores = new double[task.Features.Columns];
            for (var row = start; row < start + count; row++)
            {
                basis.Project(row, scores);
                (heldOut[row], noiseShares[row]) = basis.LeaveOut(row, scores, inverses);
            }
        });
        return new LearnerFit(basis.Regressor(inverses), FormattableString.Invariant($"linear (penalty = {penalty:G3})"), () => heldOut) { NoiseShares = noiseShares };
    }

    /// <summary>The eigenvectors of the centred features' Gram matrix, along which ridge regression is diagonal.</summary>
    private sealed class PrincipalAxes
    {
        private readonly LearningTask _task;
        private readonly double[] _means;
        private readonly double _targetMean;
        private readonly double[][] _axes;
        private readonly double[] _eigenvalues;
        private readonly double[] _covariances;

        public PrincipalAxes(LearningTask task)
        {
            _task = task;
            var width = task.Features.Columns;
            _means = [.. Enumerable.Range(0, width).Select(j => task.Features.Column(j).Average())];
            _targetMean = Moments.Of(task.Targets.Span).Mean;
            double[] gram = new double[width * width], cross = new double[width], centred = new double[width];
            for (var row = 0; row < task.Rows; row++)
            {
                var values = task.Features.Row(row);
                for (var j = 0; j < width; j++)
                {
                    centred[j] = values[j] - _means[j];
                    cross[j] += centred[j] * (task.Targets.Span[row] - _targetMean);
                    for (var k = 0; k <= j; k++)
                    {
                        gram[(j * width) + k] += centred[j] * centred[k];
                    }
                }
            }

            var decomposition = Matrix<double>.Build.Dense(width, width, (j, k) => gram[(Math.Max(j, k) * width) + Math.Min(j, k)]).Evd(Symmetricity.Symmetric);
            _axes = decomposition.EigenVectors.ToColumnArrays();
            _eigenvalues = [.. decomposition.EigenValues.Select(value => value.Real)];
            _covariances = Array.ConvertAll(_axes, axis => axis.Zip(cross, (a, b) => a * b).Sum());
        }

        /// <summary>1/(eigenvalue + penalty), and 0 along directions in which the features are collinear.</summary>
        public double[] Inverses(double penalty)
        {
            var negligible = 1e-11 * _eigenvalues.Max();
            return Array.ConvertAll(_eigenvalues, value => value > negligible ? 1 / (value + penalty) : 0);
        }

        public void Project(int row, Span<double> scores)
        {
            var values = _task.Features.Row(row);
            for (var k = 0; k < scores.Length; k++)
            {
                var (axis, sum) = (_axes[k], 0.0);
                for (var j = 0; j < axis.Length; j++)
                {
                    sum += axis[j] * (values[j] - _means[j]);
                }

                scores[k] = sum;
            }
        }

        public (double Prediction, double NoiseShare) LeaveOut(int row, double[] scores, double[] inverses)
        {
            double fitted = _targetMean, leverage = 1.0 / _task.Rows, target = _task.Targets.Span[row];
            for (var k = 0; k < scores.Length; k++)
            {
                fitted += scores[k] * inverses[k] * _covariances[k];
                leverage += scores[k] * scores[k] * inverses[k];
            }

            // A row that is fitted exactly says nothing through its residual; the other rows' mean stands in.
            return leverage < 1 - 1e-4
                ? (target - ((target - fitted) / (1 - leverage)), 1 - leverage)
                : (_targetMean - ((target - _targetMean) / (_task.Rows - 1)), 1);
        }

        public LinearRegressor Regressor(double[] inverses)
        {
            double[] slopes = [.. _means.Select((_, j) => _axes.Select((axis, k) => axis[j] * inverses[k] * _covariances[k]).Sum())];
            return new LinearRegressor(_targetMean - slopes.Zip(_means, (slope, mean) => slope * mean).Sum(), slopes);
        }
    }
}
