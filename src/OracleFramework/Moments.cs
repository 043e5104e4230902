namespace OracleFramework;

/// <summary>The count, mean and sample variance of some numbers. The variance of fewer than two is 0.</summary>
internal readonly record struct Moments(int Count, double Mean, double Variance)
{
    public double Sd => Math.Sqrt(Variance);

    public double VarianceOfMean => Variance / Count;

    public static Moments Of(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
        {
            return default;
        }

        // Summing offsets from the first value keeps equal values exactly equal to their mean.
        double origin = values[0],
            sum = 0,
            squares = 0;
        foreach (var value in values)
        {
            sum += value - origin;
        }

        var mean = origin + (sum / values.Length);
        foreach (var value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        return new Moments(values.Length, mean, squares / Math.Max(1, values.Length - 1));
    }
}
