namespace OracleFramework.Estimation;

/// <summary>Settings of <see cref="EffectEstimator"/>.</summary>
public sealed record EstimationOptions
{
    /// <summary>The confidence level. Default 0.95.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Folds for cross-fitting when the trial has no groups, 2 to 100. Default 10, or 5 above 2,000 rows, or 2 above 100,000.</summary>
    public int? Folds { get; init; }

    /// <summary>Random splits into folds, 1 to 1,000, over which each unit's means are averaged. Default 1.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>Fit the means on the last batch alone, as the paper's design does.</summary>
    public bool LastBatchOnly { get; init; }

    /// <summary>Thin each arm's training rows with probability min e / e(x), as the paper's proofs do.</summary>
    public bool Thin { get; init; }

    /// <summary>Cap each outcome at this quantile of all arms together, such as 0.99. The effect is then the capped outcome's.</summary>
    public double? Cap { get; init; }

    /// <summary>Checks that were already made of these units' counts and balance. Its notices stand in for the estimator's own checks of those.</summary>
    public DesignCheck? DesignCheck { get; init; }

    internal void Validate()
    {
        Inference.CheckLevel(Level);
        Require.InRange("folds", Folds, 2, 100);
        Require.InRange("repeats", Repeats, 1, 1000);
        if (Cap is not (null or (> 0 and < 1)))
        {
            throw new InputException(FormattableString.Invariant($"cap is a quantile strictly between 0 and 1, such as 0.99, not {Cap}."));
        }
    }
}
