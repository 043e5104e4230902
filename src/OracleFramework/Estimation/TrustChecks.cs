namespace OracleFramework.Estimation;

/// <summary>Signs that an interval does not have its stated coverage.</summary>
internal static class TrustChecks
{
    private const int FewUnits = 20;
    private const int FewEvents = 10;
    private const int FewClusters = 15;
    private const double DominantShare = 0.25;

    public static IEnumerable<string> Of(Scores scores) =>
        Reasons(scores).Select(reason => $"The interval and p-value may not be reliable: {reason}.");

    public static List<string> Reasons(Scores scores)
    {
        var data = scores.Data;
        var reasons = new List<string>();
        foreach (var treated in (ReadOnlySpan<bool>)[true, false])
        {
            var outcomes = data.Outcomes.Span.Gather(data.Treated.Span.RowsEqualTo(treated));
            var reason =
                outcomes.Length < FewUnits ? $"only {outcomes.Length} units"
                : !data.Clusters.IsEmpty && ClusterVariance.EffectiveCount(data, treated) is var clusters and < FewClusters
                    ? $"in effect only {Math.Round(clusters)} cluster(s), given their sizes"
                : Events.In(outcomes) is var events and < FewEvents ? $"few events: only {events} outcome(s) differ from its usual value"
                : null;
            if (reason is not null)
            {
                reasons.Add($"the {ArmRows.Name(treated)} arm has {reason}");
            }
        }

        var squares = Array.ConvertAll(scores.Influences().Influences, influence => influence * influence);
        if (reasons.Count == 0 && squares.Max() / squares.Sum() is var share and > DominantShare)
        {
            reasons.Add(FormattableString.Invariant($"one unit contributes {100 * share:0}% of the variance (an outlier or an extreme propensity)"));
        }

        return reasons;
    }
}
