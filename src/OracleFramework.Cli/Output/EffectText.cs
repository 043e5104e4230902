using OracleFramework.Estimation;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Output;

/// <summary>The readable form of an effect estimate.</summary>
internal static class EffectText
{
    private const double WorthwhileSaving = 0.05;

    /// <summary>The share of the unadjusted variance that the covariates removed; null when no model was fitted.</summary>
    public static double? AdjustmentSaving(EffectEstimate effect) =>
        effect.Treated.HeldOutRmse is null || !(effect.UnadjustedStandardError > 0)
            ? null
            : 1 - Math.Pow(effect.StandardError / effect.UnadjustedStandardError, 2);

    public static void Describe(TextPage page, EffectEstimate effect, string treatedLabel = "1", string controlLabel = "0")
    {
        var interval = $">{Level(effect.Level)} interval";
        page.Line($"{effect.N} units; {effect.Method}.")
            .Table(
                [effect],
                (">effect", e => Beside(e.Estimate, e.StandardError)),
                (">standard error", e => Number(e.StandardError, 3)),
                (interval, e => Interval(e.Lower, e.Upper, e.StandardError)),
                (">p-value", e => PValue(e.PValue))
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

        page.Lines(effect.Lift is { } lift ? [$"Lift over control: {Percent(lift.Estimate)} ({Percent(lift.Lower)} to {Percent(lift.Upper)})."] : []);
        page.Lines(
            AdjustmentSaving(effect) is { } saving
                ? [$"{Verdict(saving)} Without covariates the standard error is {Number(effect.UnadjustedStandardError, 3)}."]
                : []
        );
        page.Lines(arms.Where(a => !string.IsNullOrEmpty(a.Arm.Model)).Select(a => $"Model of {a.Name}: {a.Arm.Model}"));
        if (effect.Subgroups.Count > 0)
        {
            page.Table(
                effect.Subgroups,
                ("subgroup", s => s.Name),
                (">n", s => Count(s.N)),
                (">effect", s => Beside(s.Estimate, s.StandardError)),
                (">standard error", s => Number(s.StandardError, 3)),
                (interval, s => Interval(s.Lower, s.Upper, s.StandardError)),
                (">p-value", s => PValue(s.PValue)),
                ("", s => s.Note ?? "")
            );
            page.Line("The p-values are not corrected for the number of subgroups.");
        }
    }

    private static string Verdict(double saving) =>
        saving switch
        {
            >= WorthwhileSaving => $"Adjustment saved {Percent(saving)} of the variance.",
            > 0 => $"Adjustment saved little: {Percent(saving)} of the variance.",
            _ => $"Adjustment saved nothing: it added {Percent(-saving)} to the variance.",
        };
}
