namespace OracleFramework.Estimation;

/// <summary>The effect among the units with one value of the subgroup column.</summary>
public sealed record SubgroupEffect
{
    internal SubgroupEffect(string name, int n, Inference? effect) =>
        (Name, N, Estimate, StandardError, Lower, Upper, PValue) = (
            name,
            n,
            effect?.Estimate,
            effect?.StandardError,
            effect?.Lower,
            effect?.Upper,
            effect?.PValue
        );

    /// <summary>The column's value, or "(missing)".</summary>
    public string Name { get; }

    /// <summary>The subgroup's units with an outcome.</summary>
    public int N { get; }

    /// <summary>The effect; null, like the figures after it, if it is not estimable.</summary>
    public double? Estimate { get; }

    /// <summary>Its standard error.</summary>
    public double? StandardError { get; }

    /// <summary>The lower end of its interval.</summary>
    public double? Lower { get; }

    /// <summary>The upper end of its interval.</summary>
    public double? Upper { get; }

    /// <summary>Its p-value, not corrected for the number of subgroups.</summary>
    public double? PValue { get; }

    /// <summary>Holm's p-value, over the subgroups of all comparisons.</summary>
    public double? AdjustedPValue { get; internal init; }

    /// <summary>Why it is not estimable, or why its interval deserves less trust.</summary>
    public string? Note { get; internal init; }
}
