using System.Text.Json.Serialization;

namespace OracleFramework.Estimation;

/// <summary>One arm against the control, on one outcome. Its interval and <see cref="Inference.PValue"/> are for this comparison alone.</summary>
public sealed record EffectComparison : Inference
{
    internal EffectComparison(EffectEstimate effect, double adjustedPValue)
        : base(effect) => (Effect, AdjustedPValue) = (effect, adjustedPValue);

    /// <summary>The arm's name.</summary>
    [JsonPropertyOrder(-1)]
    public string Arm => Effect.Names.Arm;

    /// <summary>The control's name.</summary>
    [JsonPropertyOrder(-1)]
    public string Against => Effect.Names.Control;

    /// <summary>The outcome's name.</summary>
    [JsonPropertyOrder(-1)]
    public string Outcome => Effect.Names.Outcome;

    /// <summary>Holm's p-value. Calling those under a level clear keeps the chance of any false finding, over all comparisons, under that level.</summary>
    public double AdjustedPValue { get; }

    /// <inheritdoc cref="EffectEstimate.Per"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Per => Effect.Per;

    /// <inheritdoc cref="EffectEstimate.Cap"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Cap => Effect.Cap;

    /// <summary>The units of all arms that have this outcome and were used.</summary>
    public int N => Effect.N;

    /// <inheritdoc cref="EffectEstimate.Method"/>
    public string Method => Effect.Method;

    /// <inheritdoc cref="EffectEstimate.Treated"/>
    public ArmSummary Treated => Effect.Treated;

    /// <inheritdoc cref="EffectEstimate.Control"/>
    public ArmSummary Control => Effect.Control;

    /// <inheritdoc cref="EffectEstimate.Lift"/>
    public Inference? Lift => Effect.Lift;

    /// <inheritdoc cref="EffectEstimate.Unadjusted"/>
    public Inference? Unadjusted => Effect.Unadjusted;

    /// <inheritdoc cref="EffectEstimate.Subgroups"/>
    public IReadOnlyList<SubgroupEffect> Subgroups => Effect.Subgroups;

    /// <inheritdoc cref="EffectEstimate.Units"/>
    [JsonIgnore]
    public UnitScores Units => Effect.Units;

    internal EffectEstimate Effect { get; }
}
