using MathNet.Numerics.LinearAlgebra;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Baselines;

/// <summary>The eigenvectors of the centred features' Gram matrix, along which ridge regression is diagonal.</summary>
internal sealed class PrincipalAxes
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
        (_axes, _eigenvalues) = width <= task.Rows ? Decompose(FeatureGram()) : AxesFromRows();
        var cross = new double[width];
        for (var row = 0; row < task.Rows; row++)
        {
            var values = task.Features.Row(row);
            for (var j = 0; j < width; j++)
            {
                cross[j] += (values[j] - _means[j]) * (task.Targets.Span[row] - _targetMean);
            }
        }

        _covariances = Array.ConvertAll(_axes, axis => axis.Zip(cross, (a, b) => a * b).Sum());
    }

    public int Count => _axes.Length;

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
        double fitted = _targetMean,
            leverage = 1.0 / _task.Rows,
            target = _task.Targets.Span[row];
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

    private static (double[][] Vectors, double[] Values) Decompose(Matrix<double> gram)
    {
        var decomposition = gram.Evd(Symmetricity.Symmetric);
        return (decomposition.EigenVectors.ToColumnArrays(), [.. decomposition.EigenValues.Select(value => value.Real)]);
    }

    private Matrix<double> FeatureGram()
    {
        var width = _means.Length;
        double[] gram = new double[width * width],
            centred = new double[width];
        for (var row = 0; row < _task.Rows; row++)
        {
            var values = _task.Features.Row(row);
            for (var j = 0; j < width; j++)
            {
                centred[j] = values[j] - _means[j];
                for (var k = 0; k <= j; k++)
                {
                    gram[(j * width) + k] += centred[j] * centred[k];
                }
            }
        }

        return Matrix<double>.Build.Dense(width, width, (j, k) => gram[(Math.Max(j, k) * width) + Math.Min(j, k)]);
    }

    /// <summary>With more features than rows, the rows' own Gram matrix is the smaller one, and has the same eigenvalues.</summary>
    private (double[][] Axes, double[] Eigenvalues) AxesFromRows()
    {
        var centred = Matrix<double>.Build.Dense(_task.Rows, _means.Length, (row, j) => _task.Features.Row(row)[j] - _means[j]);
        var (vectors, values) = Decompose(centred.TransposeAndMultiply(centred));
        return (
            Array.ConvertAll(vectors, vector => centred.TransposeThisAndMultiply(Vector<double>.Build.Dense(vector)).Normalize(2).ToArray()),
            values
        );
    }
}
