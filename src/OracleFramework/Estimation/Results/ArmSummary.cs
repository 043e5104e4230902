namespace OracleFramework.Estimation;

/// <summary>One arm of an estimate.</summary>
public sealed record ArmSummary
{
    internal ArmSummary(Inference mean) => (Mean, StandardError, Lower, Upper) = (mean.Estimate, mean.StandardError, mean.Lower, mean.Upper);

    /// <summary>The arm's units with an outcome that were used.</summary>
    public int N { get; internal init; }

    /// <summary>The arm's units without an outcome.</summary>
    public int Missing { get; internal init; }

    /// <summary>The estimated mean outcome had every unit been given this arm.</summary>
    public double Mean { get; }

    /// <summary>That mean's standard error.</summary>
    public double StandardError { get; }

    /// <summary>The lower end of that mean's interval.</summary>
    public double Lower { get; private init; }

    /// <summary>The upper end of that mean's interval.</summary>
    public double Upper { get; private init; }

    /// <summary>The sample sd of the arm's outcomes. Like the held-out figures, it ignores any weights and denominator.</summary>
    public double Sd { get; internal init; }

    /// <summary>The root mean squared held-out error of the arm's model, on the arm's own rows. Null without a model.</summary>
    public double? HeldOutRmse { get; internal init; }

    /// <summary>The share of the arm's variance that its model explains out of sample. Null without a model or without variance.</summary>
    public double? HeldOutR2 { get; internal init; }

    /// <summary>What the oracle chose for this arm in the first fold.</summary>
    public string? Model { get; internal init; }

    /// <summary>The outcomes that differ from the arm's usual value.</summary>
    internal int Events { get; init; }

    internal ArmSummary With(Inference mean) => this with { Lower = mean.Lower, Upper = mean.Upper };
}
