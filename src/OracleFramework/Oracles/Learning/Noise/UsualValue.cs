using MathNet.Numerics.Statistics;

namespace OracleFramework.Oracles.Learning;

/// <summary>A value that many outcomes share, such as no purchase, and the rows that differ from it.</summary>
internal sealed record UsualValue(double Value, int[] Events, int Rows)
{
    private const double LeastShare = 0.1;
    private const int LeastRows = 3;

    public bool IsMajority => 2 * Events.Length < Rows;

    /// <summary>The commonest of the least, the greatest and the middle outcome; null if that is not common.</summary>
    public static UsualValue? Of(double[] outcomes)
    {
        double[] candidates = [outcomes.Min(), outcomes.Max(), Statistics.OrderStatistic(outcomes, (outcomes.Length + 1) / 2)];
        var value = candidates.MaxBy(candidate => outcomes.AsSpan().Count(candidate));
        var events = Spans.RowsWhere(outcomes.Length, row => outcomes[row] != value);
        return outcomes.Length - events.Length >= Math.Max(LeastRows, LeastShare * outcomes.Length) ? new(value, events, outcomes.Length) : null;
    }
}
