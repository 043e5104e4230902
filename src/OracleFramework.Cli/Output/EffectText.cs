using OracleFramework.Estimation;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of an effect estimate.</summary>
internal static class EffectText
{
    /// <summary>The outcome's name and the labels are for a single comparison. Several carry their own.</summary>
    public static void Describe(TextPage page, EffectEstimate effect, string? outcome = null, string treatedLabel = "1", string controlLabel = "0")
    {
        if (effect.Comparisons.Count > 1)
        {
            ComparisonsText.Describe(page, effect);
        }
        else
        {
            DescribeOne(page, effect, outcome, treatedLabel, controlLabel);
        }

        EnrolmentText.Describe(page, effect.Favoured);
        DescribeSubgroups(page, effect);
    }

    private static void DescribeOne(TextPage page, EffectEstimate effect, string? outcome, string treatedLabel, string controlLabel)
    {
        var interval = $">{Level(effect.Level)} interval";
        Inference[] estimates = effect.Unadjusted is { } plain ? [effect, plain] : [effect];
        page.Lines(Findings.Of(effect, outcome))
            .Paragraph($"{effect.N} units; {effect.Method}.")
            .Table(
                estimates,
                (">effect", e => Beside(e.Estimate, e.StandardError)),
                (">standard error", e => Number(e.StandardError, 3)),
                (interval, e => Interval(e.Lower, e.Upper, e.StandardError)),
                (">p-value", e => PValue(e.PValue)),
                ("", e => estimates.Length == 1 ? "" : e is EffectEstimate ? "adjusted" : "unadjusted")
            );

        (string Name, ArmSummary Arm)[] arms = [($"treated ({treatedLabel})", effect.Treated), ($"control ({controlLabel})", effect.Control)];
        page.Table(
            arms,
            ("arm", a => a.Name),
            (">n", a => Count(a.Arm.N)),
            (">no outcome", a => Count(a.Arm.Missing)),
            (">mean", a => Beside(a.Arm.Mean, a.Arm.StandardError)),
            (interval, a => Interval(a.Arm.Lower, a.Arm.Upper, a.Arm.StandardError)),
            (">sd", a => Number(a.Arm.Sd)),
            (">held-out RMSE", a => Number(a.Arm.HeldOutRmse)),
            (">held-out R2", a => Fixed(a.Arm.HeldOutR2, 3))
        );

        page.Details(arms.Where(a => !string.IsNullOrEmpty(a.Arm.Model)).Select(a => $"Model of {a.Name}: {a.Arm.Model}"));
    }

    private static void DescribeSubgroups(TextPage page, EffectEstimate effect)
    {
        var rows = effect.Comparisons.SelectMany(comparison => comparison.Subgroups, (comparison, subgroup) => (Of: comparison, Own: subgroup)).ToArray();
        if (rows.Length == 0)
        {
            return;
        }

        (string, Func<(EffectComparison Of, SubgroupEffect Own), string>)[] names =
            effect.Comparisons.Count > 1 ? [("outcome", s => s.Of.Outcome), ("arm", s => s.Of.Arm)] : [];
        page.Table(
            rows,
            [
                .. names,
                ("subgroup", s => s.Own.Name),
                (">n", s => Count(s.Own.N)),
                (">effect", s => Beside(s.Own.Estimate, s.Own.StandardError)),
                (">standard error", s => Number(s.Own.StandardError, 3)),
                ($">{Level(effect.Level)} interval", s => Interval(s.Own.Lower, s.Own.Upper, s.Own.StandardError)),
                (">p-value", s => PValue(s.Own.PValue)),
                (">adjusted p-value", s => PValue(s.Own.AdjustedPValue)),
                ("", s => s.Own.Note ?? ""),
            ]
        );
        page.Line("The adjusted p-values are corrected for the number of subgroups, by Holm's method; the intervals are not.");
    }
}
