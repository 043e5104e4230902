namespace OracleFramework.Experiments;

/// <summary>The five-number summary and mean of some probabilities.</summary>
public sealed record ProbabilitySpread
{
    internal ProbabilitySpread(ReadOnlySpan<double> probabilities)
    {
        var sorted = probabilities.ToArray();
        Array.Sort(sorted);
        double Quantile(double level) =>
            MathNet.Numerics.Statistics.SortedArrayStatistics.QuantileCustom(sorted, level, MathNet.Numerics.Statistics.QuantileDefinition.R7);
        (Min, LowerQuartile, Median, UpperQuartile, Max) = (sorted[0], Quantile(0.25), Quantile(0.5), Quantile(0.75), sorted[^1]);
        Mean = Math.Clamp(sorted.Average(), Min, Max);
    }

    /// <summary>The least.</summary>
    public double Min { get; }

    /// <summary>The 25% quantile.</summary>
    public double LowerQuartile { get; }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The 75% quantile.</summary>
    public double UpperQuartile { get; }

    /// <summary>The greatest.</summary>
    public double Max { get; }

    /// <summary>The mean.</summary>
    public double Mean { get; }
}
