using static System.FormattableString;

namespace OracleFramework.Estimation;

/// <summary>
/// Signs that an interval does not have its stated coverage. The small arm's own outcomes look tamest just when it has missed the tail,
/// so skew and rare events are judged from all arms together.
/// </summary>
internal static class TrustChecks
{
    // The usual rules of thumb, below which a mean is too far from normal for any correction to be trusted.
    private const int FewUnits = 20;
    private const int FewEvents = 10;
    private const int FewClusters = 15;

    // Close to Cochran's rule of 25·skewness² units. Arms of more outcomes than this covered well in simulation even so.
    private const double UnitsPerSquaredSkewness = 20;
    private const int AmpleOutcomes = 150;

    // The interval allows for a long tail, but one unit with most of the variance is as likely a mistake in the data.
    private const double DominantShare = 0.5;

    private const string IntervalOpening = "The interval and p-value may not be reliable:";

    /// <summary>A notice for each reason, worded to follow <paramref name="opening"/>.</summary>
    public static List<Notice> Of(ArmScores scores, string opening = IntervalOpening) => Of(scores, ResidualShapes.Of(scores), opening);

    public static List<Notice> Of(ArmScores scores, ResidualShapes shapes, string opening = IntervalOpening)
    {
        var trial = scores.AsMeasured;
        var outcomes = trial.ObservedOutcomes();
        var eventShare = (double)Events.In(outcomes) / outcomes.Length;
        List<Notice> notices =
        [
            .. Arm.ControlLast(trial.ArmCount).Select(arm => OfArm(trial, arm, shapes.Arms[arm], eventShare, opening)).OfType<Notice>(),
        ];
        if (notices.Count == 0 && scores.TwoValues() is null)
        {
            notices.AddRange(trial.TreatedArms.Select(arm => OfSkew(shapes, arm, opening)).OfType<Notice>().Take(1));
        }

        if (notices.Count == 0 && trial.TreatedArms.Max(arm => LargestShare(scores, arm)) is var share and > DominantShare)
        {
            var reason = Invariant($"one unit contributes {100 * share:0}% of the variance (an outlier or an extreme propensity)");
            notices.Add(new Notice("dominant-unit", $"{opening} {reason}.").With("share", share));
        }

        return notices;
    }

    private static Notice? OfArm(Trial trial, int arm, ArmShape shape, double eventShare, string opening)
    {
        var subject = $"{opening} the {trial.NameOf(arm)} arm has";
        var rows = trial.ObservedRowsOf(arm);
        if (rows.Length < FewUnits)
        {
            return new Notice("few-units", $"{subject} only {rows.Length} units.").With("arm", arm).With("units", rows.Length);
        }

        if (Ratios.EffectiveUnits(trial, rows) is var units and < FewUnits)
        {
            var message = $"{subject} in effect only {Math.Round(units)} unit(s), given their {(trial.Per is null ? "weights" : "shares of the denominator")}.";
            return new Notice("few-units", message).With("arm", arm).With("units", units);
        }

        if (trial.IsClustered && shape.Units is var clusters and < FewClusters)
        {
            var message = $"{subject} in effect only {Math.Round(clusters)} cluster(s), given their sizes and weights.";
            return new Notice("few-clusters", message).With("arm", arm).With("clusters", clusters);
        }

        var (events, expected) = (Events.In(trial.Outcomes.Span.Gather(rows)), eventShare * rows.Length);
        if (Math.Min(events, expected) < FewEvents)
        {
            var message = Invariant(
                $"{subject} few events: {events} outcome(s) differ from its usual value, and the rate in all arms would give {expected:0.#}."
            );
            return new Notice("few-events", message).With("arm", arm).With("events", events).With("expected", expected);
        }

        return null;
    }

    private static Notice? OfSkew(ResidualShapes shapes, int arm, string opening)
    {
        var (treated, control) = (shapes.Arms[arm], shapes.Arms[Arm.Control]);
        var limits = new SkewLimits(treated, control, shapes.Scale);
        var (skewness, outcomes) = (limits.MeanSkewness, Math.Min(treated.Outcomes, control.Outcomes));
        var isTooSkewed = Math.Min(treated.Units, control.Units) < UnitsPerSquaredSkewness * skewness * skewness;
        var message = Invariant(
            $"{opening} the outcome has a skewness of {skewness:0.#}, and an arm of in effect {outcomes:0} outcomes may have missed its tail."
        );
        return limits.IsClearlySkewed && isTooSkewed && outcomes < AmpleOutcomes
            ? new Notice("skewed-outcome", message).With("skewness", skewness).With("outcomes", outcomes)
            : null;
    }

    private static double LargestShare(ArmScores scores, int arm)
    {
        var terms = Variance.UnitTerms(scores.Values(Contrast.Effect(arm)), scores.Layout);
        return terms.Max() / terms.Sum();
    }
}
