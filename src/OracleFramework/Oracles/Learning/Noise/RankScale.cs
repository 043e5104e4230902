using MathNet.Numerics.Distributions;

namespace OracleFramework.Oracles.Learning;

/// <summary>
/// One feature's scale for learning noise: its normal scores if it is skewed, and otherwise itself. It is a broken line through
/// the knots, and flat beyond them.
/// </summary>
internal sealed record RankScale(double[] Knots, double[] Scores)
{
    private const double LeastSkewness = 1;
    private const double LeastScoreGap = 0.1;

    /// <summary>Whether the feature has more than two values, so that a curve in it can bend.</summary>
    public bool CanBend { get; private init; }

    public bool IsRanked { get; private init; }

    /// <summary>Learns from a sample of the values, which it sorts.</summary>
    public static RankScale Learn(double[] sample, double least, double most)
    {
        var canBend = sample.AsSpan().ContainsAnyExcept(least, most);
        if (!canBend || Math.Abs(Skewness(sample)) < LeastSkewness)
        {
            return new RankScale([least, most], [least, most]) { CanBend = canBend };
        }

        Array.Sort(sample);
        var scores = NormalScores(sample);
        var moments = Moments.Of(scores);
        List<int> knots = [0];
        for (var rank = 1; rank < sample.Length; rank++)
        {
            var gap = scores[rank] - scores[knots[^1]];
            if (gap > LeastScoreGap || (gap > 0 && sample[rank] == sample[^1]))
            {
                knots.Add(rank);
            }
        }

        return new RankScale([.. knots.Select(rank => sample[rank])], [.. knots.Select(rank => (scores[rank] - moments.Mean) / moments.Sd)])
        {
            CanBend = true,
            IsRanked = true,
        };
    }

    public double Apply(double value)
    {
        if (value <= Knots[0] || value >= Knots[^1])
        {
            return value <= Knots[0] ? Scores[0] : Scores[^1];
        }

        // Exactly, since LightGBM tells 0 from any round-off beside it.
        if (Knots.Length == 2 && Knots.AsSpan().SequenceEqual(Scores))
        {
            return value;
        }

        var (below, above) = (0, Knots.Length - 1);
        while (above - below > 1)
        {
            var middle = (below + above) / 2;
            (below, above) = Knots[middle] <= value ? (middle, above) : (below, middle);
        }

        return double.Lerp(Scores[below], Scores[above], (value - Knots[below]) / (Knots[above] - Knots[below]));
    }

    private static double Skewness(double[] values)
    {
        var moments = Moments.Of(values);
        var cubes = 0.0;
        foreach (var value in values)
        {
            var gap = value - moments.Mean;
            cubes += gap * gap * gap;
        }

        return moments.Variance > 0 ? cubes / values.Length / (moments.Variance * moments.Sd) : 0;
    }

    /// <summary>Equal values share the score of their middle rank.</summary>
    private static double[] NormalScores(double[] sorted)
    {
        var scores = new double[sorted.Length];
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[first])
            {
                end++;
            }

            scores.AsSpan(first..end).Fill(Normal.InvCDF(0, 1, (first + end) / 2.0 / sorted.Length));
        }

        return scores;
    }
}
