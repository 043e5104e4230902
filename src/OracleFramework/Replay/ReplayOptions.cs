using OracleFramework.Designs;
using OracleFramework.Oracles;

namespace OracleFramework.Replay;

/// <summary>Settings of a <see cref="ReplayStudy"/>.</summary>
public sealed record ReplayOptions
{
    /// <summary>The <see cref="DesignNames"/> to replay, any but generalized-neyman. Balanced and unadjusted are added, and with a frame targeted. Default: low-switching.</summary>
    public IReadOnlyList<string> Designs { get; init; } = [DesignNames.LowSwitching];

    /// <summary>The oracles to compare. A trial with covariates needs at least one.</summary>
    public IReadOnlyList<IOracle> Oracles { get; init; } = [];

    /// <summary>The size of the replayed experiments. Default: what the design's batch sizes or budget give; else, without a frame, the largest possible.</summary>
    public int? N { get; init; }

    /// <summary>The low-switching design's settings.</summary>
    public DesignOptions Design { get; init; } = new();

    /// <summary>Rows that each reshuffle sets aside as history. Default: none.</summary>
    public int? HistorySize { get; init; }

    /// <summary>Reshuffles of the trial. Default 40.</summary>
    public int Replications { get; init; } = 40;

    /// <summary>The root of the random streams.</summary>
    public long Seed { get; init; } = RunContext.DefaultSeed;
}
