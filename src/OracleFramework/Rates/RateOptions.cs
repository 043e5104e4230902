using OracleFramework.Designs;
using OracleFramework.Oracles;

namespace OracleFramework.Rates;

/// <summary>Settings of a <see cref="RateStudy"/>.</summary>
public sealed record RateOptions
{
    /// <summary>The oracles to compare, all on the same draws.</summary>
    public required IReadOnlyList<IOracle> Oracles { get; init; }

    /// <summary>The training sizes. Default: doubling from 64 to 4,096, or a ladder up to half of what a file can spare.</summary>
    public IReadOnlyList<int>? Sizes { get; init; }

    /// <summary>Draws at each size. Default: 100 when the truth is known, else 30.</summary>
    public int? Replications { get; init; }

    /// <summary>The α to judge against. Default: each oracle's declared rate.</summary>
    public double? Alpha { get; init; }

    /// <summary>The β to judge against. Default: each oracle's declared rate.</summary>
    public double? Beta { get; init; }

    /// <summary>Which arm of a scenario to learn. Default: the treated one.</summary>
    public bool Treated { get; init; } = true;

    /// <summary>
    /// Without the truth, a flexible oracle fitted at the largest size. An oracle that levels off above its loss is converging to the wrong function,
    /// which a learning curve alone cannot show. With no reference, no such rate is called consistent.
    /// </summary>
    public IOracle? Reference { get; init; }

    /// <summary>The experiment size for which a schedule and an order of excess variance are worked out. Default 2,000.</summary>
    public int N { get; init; } = 2000;

    /// <summary>That experiment's number of batches, as in <see cref="DesignOptions.Batches"/>. Default 3.</summary>
    public int Batches { get; init; } = 3;

    /// <summary>The root of the random streams.</summary>
    public long Seed { get; init; } = RunContext.DefaultSeed;
}
