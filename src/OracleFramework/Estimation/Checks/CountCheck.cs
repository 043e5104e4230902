namespace OracleFramework.Estimation;

/// <summary>One arm's count against its known probabilities: the test for a sample ratio mismatch.</summary>
/// <param name="Count">The units in the arm.</param>
/// <param name="Expected">The sum of their probabilities.</param>
/// <param name="Variance">The count's variance under the design.</param>
internal sealed record CountCheck(int Count, double Expected, double Variance)
{
    // A count is whole, and the normal curve is not.
    private const double ContinuityCorrection = 0.5;

    public double PValue
    {
        get
        {
            var distance = Math.Abs(Count - Expected) - ContinuityCorrection;
            return distance <= 0 ? 1 : Student.NormalTail(distance / Math.Sqrt(Variance));
        }
    }

    /// <param name="trial">The units, with their probabilities.</param>
    /// <param name="arm">The arm to count.</param>
    /// <param name="varianceShare">For a row drawn without replacement, the share of an independent draw's variance that is left.</param>
    public static CountCheck Of(Trial trial, int arm, Func<int, double>? varianceShare = null)
    {
        var probabilities = trial.Probabilities![arm];
        var (expected, variance) = (0.0, 0.0);
        for (var row = 0; row < probabilities.Length; row++)
        {
            expected += probabilities[row];
            variance += probabilities[row] * (1 - probabilities[row]) * (varianceShare?.Invoke(row) ?? 1);
        }

        return new CountCheck(trial.Arms.Span.Count(arm), expected, variance);
    }
}
