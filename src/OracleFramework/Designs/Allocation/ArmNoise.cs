using System.Buffers;
using System.Numerics.Tensors;

namespace OracleFramework.Designs;

/// <summary>An arm's noise over the whole population.</summary>
/// <param name="Variance">The residual variance.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Rows">The rows behind it, where a row at the arm's usual value counts for little: a rare large outcome may not have come yet.</param>
internal readonly record struct ArmNoise(double Variance, double Error, double Rows)
{
    // Twenty rows without an event say about as much of the variance as one with an event.
    private const double WorthOfUsualRow = 0.05;

    /// <summary>From the arm's outcomes and squared residuals, with weights that undo unequal probabilities.</summary>
    public static ArmNoise Of(ReadOnlySpan<double> outcomes, double[] squares, double[] weights)
    {
        var totalWeight = weights.Sum();
        var sum = 0.0;
        for (var row = 0; row < squares.Length; row++)
        {
            sum += weights[row] * squares[row];
        }

        // Relative to the variance, since fourth powers can overflow.
        var precision = sum > 0 ? totalWeight / sum : 0;
        var spread = 0.0;
        for (var row = 0; row < squares.Length; row++)
        {
            var excess = weights[row] * ((squares[row] * precision) - 1);
            spread += excess * excess;
        }

        return From(sum / totalWeight, spread, totalWeight, outcomes.Length, Events.In(outcomes));
    }

    /// <summary>The same for one arm's outcomes about their own mean, at equal weights. It is vectorised for simulation's sake.</summary>
    public static ArmNoise AboutMean(int arm, Moments moments, ReadOnlySpan<int> arms, ReadOnlySpan<double> outcomes)
    {
        var count = moments.Count;
        var buffer = ArrayPool<double>.Shared.Rent(count + 1);

        // Without a branch on the arm: another arm's outcome is written too, and then overwritten.
        for (int row = 0, kept = 0; row < outcomes.Length; row++)
        {
            buffer[kept] = outcomes[row];
            kept += arms[row] == arm ? 1 : 0;
        }

        var values = buffer.AsSpan(0, count);
        var events = Events.In(values);
        TensorPrimitives.Subtract(values, moments.Mean, values);
        TensorPrimitives.Multiply(values, values, values);
        TensorPrimitives.Multiply(values, moments.Variance > 0 ? count / (count - 1.0) / moments.Variance : 0, values);
        TensorPrimitives.Subtract(values, 1, values);
        var spread = TensorPrimitives.SumOfSquares<double>(values);
        ArrayPool<double>.Shared.Return(buffer);
        return From(moments.Variance, spread, totalWeight: count, count, events);
    }

    /// <summary>The relative variance of one row's r², if the arms' tails are alike. Noisy arms count most, since they have met the tail.</summary>
    public static double CommonSpread(ArmNoise[] arms)
    {
        var largest = arms.Max(arm => arm.Variance);
        double Total(Func<ArmNoise, double> of) => arms.Sum(arm => arm.Rows * Math.Pow(of(arm) / largest, 2));
        return largest > 0 ? Total(arm => arm.Error * Math.Sqrt(arm.Rows)) / Total(arm => arm.Variance) : 0;
    }

    /// <summary>The standard error of the gap between two arms' variances, if they are equal and have that spread.</summary>
    public double ErrorOfGapIfEqual(ArmNoise other, double commonSpread) =>
        double.Lerp(Variance, other.Variance, other.Rows / (Rows + other.Rows)) * Math.Sqrt(commonSpread * ((1 / Rows) + (1 / other.Rows)));

    /// <summary>The spread is the sum of the squares of each row's weight · (r²/variance − 1).</summary>
    private static ArmNoise From(double variance, double spread, double totalWeight, int rows, int events)
    {
        var relativeError = Math.Sqrt(spread * rows / (rows - 1)) / totalWeight;
        var telling = 1 + events;
        return new ArmNoise(variance, variance * relativeError, telling + (WorthOfUsualRow * (rows - telling)));
    }
}
