using OracleFramework.Estimation;

namespace OracleFramework.Reports.Text;

/// <summary>A row of the table of arms, with a comparison that it belongs to.</summary>
internal sealed record ArmLine(EffectComparison Of, string Name, ArmSummary Arm)
{
    /// <summary>Each control, and then the arms that are compared with it. Where blocks lack arms, each arm has a control of its own.</summary>
    public static IEnumerable<ArmLine> All(EffectEstimate effect) =>
        effect
            .Comparisons.GroupBy(comparison => (comparison.Outcome, comparison.Control.N, comparison.Control.Mean))
            .SelectMany(same => same.Select(own => new ArmLine(own, own.Arm, own.Treated)).Prepend(ControlOf(same.First())));

    private static ArmLine ControlOf(EffectComparison own) => new(own, own.Against == "control" ? own.Against : $"{own.Against} (control)", own.Control);
}
