namespace OracleFramework.Designs;

/// <summary>The designs that studies compare.</summary>
public static class DesignNames
{
    /// <summary>The adaptive design of <see cref="Design"/>.</summary>
    public const string LowSwitching = "low-switching";

    /// <summary>Equal shares, with the same estimator and oracle. With a frame, a simple random sample.</summary>
    public const string Balanced = "balanced";

    /// <summary>With a frame: chooses whom to enrol as low-switching does, but keeps the arms at equal shares.</summary>
    public const string Targeted = "targeted";

    /// <summary>Equal shares, with the plain difference in means.</summary>
    public const string Unadjusted = "unadjusted";

    /// <summary>Allocation by the true marginal sds, with the difference in means. Covariates are ignored.</summary>
    public const string Neyman = "neyman";

    /// <summary>The true e*(x) and the true μ: the bound itself. Only a simulation knows them.</summary>
    public const string GeneralizedNeyman = "generalized-neyman";

    /// <summary>After Zhao (2023): tops the arms up toward the cumulative Neyman counts and pools the batches, which is slightly biased.</summary>
    public const string AdaptiveNeyman = "adaptive-neyman";

    /// <summary>Every design that needs no frame.</summary>
    public static IReadOnlyList<string> All { get; } = [LowSwitching, Balanced, Unadjusted, Neyman, GeneralizedNeyman, AdaptiveNeyman];

    /// <summary>Every name.</summary>
    public static IReadOnlyList<string> Known { get; } = [.. All, Targeted];
}
