namespace OracleFramework.Estimation;

/// <summary>Signs that an interval does not have its stated coverage.</summary>
internal static class TrustChecks
{
    private const int FewUnits = 20;
    private const int FewEvents = 10;
    private const int FewClusters = 15;
    private const double DominantShare = 0.25;
    private const double SurprisingZ = 4;

    public static IEnumerable<string> Of(Scores scores) => Reasons(scores).Select(reason => $"The interval and p-value may not be reliable: {reason}.");

    public static List<string> Reasons(Scores scores)
    {
        var data = scores.Data;
        var reasons = new List<string>();
        foreach (var treated in (ReadOnlySpan<bool>)[true, false])
        {
            var outcomes = data.Outcomes.Span.Gather(data.Treated.Span.RowsEqualTo(treated));
            var reason = outcomes.Length < FewUnits ? $"only {outcomes.Length} units"
                : !data.Clusters.IsEmpty && TrialPreparation.Clusters(data, treated) is var clusters and < FewClusters ? $"only {clusters} clusters"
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

    /// <summary>A warning if the arms do not look drawn with the stated probabilities.</summary>
    public static IEnumerable<string> OfPropensities(TrialData data)
    {
        var (expected, variance, treated) = (0.0, 0.0, data.Treated.Span.Count(true));
        foreach (var propensity in data.Propensities.Span)
        {
            (expected, variance) = (expected + propensity, variance + (propensity * (1 - propensity)));
        }

        return data.Propensities.IsEmpty || !data.Clusters.IsEmpty || Math.Abs(treated - expected) <= SurprisingZ * Math.Sqrt(variance)
            ? []
            : [FormattableString.Invariant($"{treated} units are treated where the given propensity predicts {expected:0}. Check that it is the probability of the treated arm, and that no rows were lost.")];
    }
}
