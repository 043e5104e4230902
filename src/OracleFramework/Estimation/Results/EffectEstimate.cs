using System.Text.Json.Serialization;
using OracleFramework.Designs;

namespace OracleFramework.Estimation;

/// <summary>
/// The average treatment effect, treated minus control, with what is needed to judge it.
/// With several arms or outcomes, its own figures are those of the first of its <see cref="Comparisons"/>.
/// </summary>
public sealed record EffectEstimate : Inference
{
    private readonly Comparison? _unadjusted;

    internal EffectEstimate(Comparison comparison, Comparison? unadjusted, Looks looks)
        : base(comparison.Effect(looks))
    {
        (Comparison, _unadjusted) = (comparison, unadjusted);
        (Lift, Unadjusted) = (comparison.Lift(looks), unadjusted?.Effect(looks));
    }

    /// <summary>The units with an outcome that were used.</summary>
    public int N { get; internal init; }

    /// <summary>The estimator, in words.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The treated arm.</summary>
    public ArmSummary Treated { get; internal init; } = null!;

    /// <summary>The control arm.</summary>
    public ArmSummary Control { get; internal init; } = null!;

    /// <summary>The effect over the size of the control mean, with Fieller's interval. Null if that is unbounded, and at an early look.</summary>
    public Inference? Lift { get; private init; }

    /// <summary>The effect that the same trial gives without its covariates. Null if it has none.</summary>
    public Inference? Unadjusted { get; private init; }

    /// <summary>The standard error that the same units give without covariates.</summary>
    public double UnadjustedStandardError => Unadjusted?.StandardError ?? StandardError;

    /// <summary>The standard error expected had as many units been assigned in equal shares, and drawn at random from any frame, with the same means. Null with clusters, and with most blocks.</summary>
    public double? BalancedStandardError { get; internal init; }

    /// <summary>The share of the unadjusted variance that the covariates removed. Null without covariates.</summary>
    public double? AdjustmentSaving => SavingAgainst(Unadjusted?.StandardError);

    /// <summary>The share of the variance saved against assigning as many units 50/50. It has no interval.</summary>
    public double? AllocationSaving => SavingAgainst(BalancedStandardError);

    /// <summary>The effect in each subgroup, if the trial names any.</summary>
    public IReadOnlyList<SubgroupEffect> Subgroups { get; internal init; } = [];

    /// <summary>Each arm against the control, on each outcome: outcome by outcome, with the arms in their order.</summary>
    public IReadOnlyList<EffectComparison> Comparisons { get; internal init; } = [];

    /// <summary>For a ratio of sums, the denominator's name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Per { get; internal init; }

    /// <summary>The value at which the outcome was capped, if it was.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Cap { get; internal init; }

    /// <summary>With a frame: the candidates whom the effect is an average over.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Candidates { get; internal init; }

    /// <summary>With a frame: those of the candidates who were enrolled, with an outcome or without.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Enrolled { get; internal init; }

    /// <summary>With a frame and covariates: those that drove enrolment in its last batch, the strongest first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EnrolmentDriver>? Favoured { get; internal init; }

    /// <summary>Assumptions made, rows left out, and reasons to distrust the interval.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();

    /// <summary>Each unit's score. Left out of JSON.</summary>
    [JsonIgnore]
    public UnitScores Units { get; internal init; } = null!;

    /// <summary>Set by <see cref="AtEarlyLook"/>, and then the same as this estimate's own interval. Left out of JSON.</summary>
    [JsonIgnore]
    public AlwaysValidInterval? AlwaysValid { get; private init; }

    internal Comparison Comparison { get; }

    internal (string Arm, string Control, string Outcome) Names { get; init; }

    /// <summary>
    /// This estimate as one of many looks at an experiment of <paramref name="plannedUnits"/>, fixed in advance.
    /// Every interval and p-value in it is always-valid, and it has no lift and no subgroups.
    /// </summary>
    public EffectEstimate AtEarlyLook(int plannedUnits)
    {
        var looks = Comparisons.Select(comparison => comparison.Effect.AloneAtEarlyLook(plannedUnits)).ToArray();
        var isWithheld = Array.Exists(looks, look => look.AlwaysValid!.IsWithheld);
        var early = $"It is too early for an interval that survives repeated looks. Each arm needs {AlwaysValidInterval.LeastOutcomes} outcomes and, "
            + $"unless the outcome is binary, {AlwaysValidInterval.LeastEvents} that differ from its usual value.";

        // Outcomes that are still to come are not blanks in a file.
        Notice[] notices = [.. Notices.Where(notice => notice.Code != "blanks-may-be-zero")];
        return ComparisonFamily.Of(looks) with
        {
            Favoured = Favoured,
            Notices = isWithheld && AlwaysValid is null ? [new Notice("interval-withheld", early), .. notices] : notices,
        };
    }

    private EffectEstimate AloneAtEarlyLook(int plannedUnits)
    {
        var valid = new AlwaysValidInterval(this, plannedUnits);
        return this with
        {
            AlwaysValid = valid,
            Lower = valid.Lower,
            Upper = valid.Upper,
            PValue = valid.PValue,
            Treated = Treated.With(valid.Widen(looks => Comparison.Mean(ofTreated: true, looks))),
            Control = Control.With(valid.Widen(looks => Comparison.Mean(ofTreated: false, looks))),
            Unadjusted = _unadjusted is null ? null : valid.Widen(_unadjusted.Effect),
            Lift = null,
            Subgroups = [],
        };
    }

    private double? SavingAgainst(double? otherError) => otherError > 0 ? 1 - Math.Pow(StandardError / otherError.Value, 2) : null;
}
