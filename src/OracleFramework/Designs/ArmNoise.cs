using OracleFramework.Estimation;

namespace OracleFramework.Designs;

/// <summary>An arm's noise over the whole population.</summary>
/// <param name="Variance">The residual variance.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Rows">The rows behind it, where a row at the arm's usual value counts for little: a rare large outcome may not have come yet.</param>
internal readonly record struct ArmNoise(double Variance, double Error, double Rows)
{
    private const double WorthOfUsualRow = 0.05;

    /// <summary>From the arm's outcomes and squared residuals, with weights that undo unequal probabilities (empty if they were equal).</summary>
    public static ArmNoise Of(ReadOnlySpan<double> outcomes, ReadOnlySpan<double> squares, ReadOnlySpan<double> weights)
    {
        double total = 0,
            sum = 0,
            spread = 0;
        for (var i = 0; i < squares.Length; i++)
        {
            var weight = weights.IsEmpty ? 1 : weights[i];
            (total, sum) = (total + weight, sum + (weight * squares[i]));
        }

        var precision = sum > 0 ? total / sum : 0;
        for (var i = 0; i < squares.Length; i++)
        {
            var excess = (weights.IsEmpty ? 1 : weights[i]) * ((squares[i] * precision) - 1);
            spread += excess * excess;
        }

        var events = Events.In(outcomes);
        var error = sum / total * Math.Sqrt(spread * squares.Length / (squares.Length - 1)) / total;
        return new ArmNoise(sum / total, error, 1 + events + (WorthOfUsualRow * (outcomes.Length - events - 1)));
    }
}
