using OracleFramework.Estimation;
using OracleFramework.Reports.Text;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of an estimate with several arms or outcomes, final or at an early look.</summary>
internal static class ComparisonsText
{
    public static void Describe(TextPage page, EffectEstimate effect)
    {
        var all = effect.Comparisons;
        var interval = $">{(effect.AlwaysValid is null ? "" : "always-valid ")}{Level(effect.Level)} interval";
        page.Lines(Findings.Of(effect));
        (string, Func<EffectComparison, string>)[] unadjusted = all.Any(comparison => comparison.Unadjusted is not null)
            ? [(">without covariates", c => WithError(c.Unadjusted?.Estimate, c.Unadjusted?.StandardError))]
            : [];
        page.Table(
            all,
            [
                ("outcome", c => Measure(c)),
                ("arm", c => c.Arm),
                (">effect", c => Beside(c.Estimate, c.StandardError)),
                (">standard error", c => Number(c.StandardError, 3)),
                (interval, c => Interval(c.Lower, c.Upper, c.StandardError)),
                (">lift", c => Percent(c.Lift?.Estimate)),
                (">p-value", c => PValue(c.PValue)),
                (">adjusted p-value", c => PValue(c.AdjustedPValue)),
                .. unadjusted,
            ]
        );
        page.Table(
            ArmLine.All(effect),
            ("outcome", a => Measure(a.Of)),
            ("arm", a => a.Name),
            (">n", a => Count(a.Arm.N)),
            (">no outcome", a => Count(a.Arm.Missing)),
            (">mean", a => Beside(a.Arm.Mean, a.Arm.StandardError)),
            (interval, a => Interval(a.Arm.Lower, a.Arm.Upper, a.Arm.StandardError)),
            (">sd", a => Number(a.Arm.Sd)),
            (">held-out R2", a => Fixed(a.Arm.HeldOutR2, 3))
        );
        page.Lines(MethodLines.Of(all)).Line("The adjusted p-values are corrected for the number of comparisons, by Holm's method; the intervals are not.");
    }

    private static string Measure(EffectComparison comparison) =>
        comparison.Outcome + (comparison.Cap is null ? "" : " (capped)") + (comparison.Per is { } per ? $" per {per}" : "");
}
