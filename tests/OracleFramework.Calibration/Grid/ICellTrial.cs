using OracleFramework.Estimation;

namespace OracleFramework.Calibration;

/// <summary>One synthetic trial, which knows the truth.</summary>
internal interface ICellTrial
{
    /// <summary>The quantile to cap its outcome at.</summary>
    double? Cap { get; }

    TrialData Draw(RunContext context);

    /// <summary>What its estimate says of each comparison or subgroup, the one with an effect first.</summary>
    IEnumerable<Claim> Claims(EffectEstimate estimate);
}

/// <summary>A true effect, and what was estimated of it with the covariate and without.</summary>
internal sealed record Claim(
    double Truth,
    (double Estimate, double Lower, double Upper) Adjusted,
    (double Estimate, double Lower, double Upper)? Unadjusted,
    double AdjustedPValue
)
{
    public bool IsFalseFinding => Truth == 0 && AdjustedPValue < 0.05;

    public static Claim Of(EffectComparison own, double truth) =>
        new(truth, (own.Estimate, own.Lower, own.Upper), own.Unadjusted is { } plain ? (plain.Estimate, plain.Lower, plain.Upper) : null, own.AdjustedPValue);
}
