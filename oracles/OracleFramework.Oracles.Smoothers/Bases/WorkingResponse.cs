using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// What a least-squares fit is aimed at. For a mean, the targets, times the roots of any weights. For a variance, the Fisher-scoring
/// response of a gamma model for ln σ²: its weights are constant, so one factorisation serves every iteration.
/// </summary>
internal sealed class WorkingResponse
{
    private const double MostLogVariance = 16;
    private readonly LearningTask _task;

    public WorkingResponse(LearningTask task, double[]? weights)
    {
        _task = task;
        Values = task.Targets.ToArray();
        RootWeights = weights is null ? null : Array.ConvertAll(weights[..task.Rows], Math.Sqrt);
        for (var row = 0; row < Values.Length; row++)
        {
            // E ln χ²₁ is −1.27; the small addition lifts that to about −1 and bounds the logarithm.
            Values[row] = task.IsVariance ? Math.Log(Values[row] + 0.003) + 1 : Values[row] * (RootWeights?[row] ?? 1);
        }
    }

    public double[] Values { get; }

    public double[]? RootWeights { get; }

    public bool Iterates => _task.IsVariance;

    public static double Variance(double logVariance) => Math.Exp(Math.Clamp(logVariance, -MostLogVariance, MostLogVariance));

    /// <summary>Moves the response of consecutive rows to their new fit. The cap tames outliers, and grows with the rows so that the fit stays consistent.</summary>
    public void Update(ReadOnlySpan<double> fitted, int start = 0)
    {
        var squares = _task.Targets.Span[start..];
        var cap = Math.Max(10, Math.Sqrt(_task.Rows));
        for (var i = 0; Iterates && i < fitted.Length; i++)
        {
            Values[start + i] = Math.Clamp(fitted[i], -MostLogVariance, MostLogVariance) + Math.Min(squares[i] / Variance(fitted[i]), cap) - 1;
        }
    }

    /// <summary>Scales a basis, a column for each of consecutive rows, to match the weighted response.</summary>
    public Matrix Weigh(Matrix basis, int start = 0)
    {
        for (var term = 0; RootWeights is not null && term < basis.Rows; term++)
        {
            System.Numerics.Tensors.TensorPrimitives.Multiply(basis.Row(term), RootWeights.AsSpan(start, basis.Columns), basis.Row(term));
        }

        return basis;
    }
}
