using OracleFramework.Designs;
using OracleFramework.Oracles;

namespace OracleFramework.Simulation;

/// <summary>Settings of a <see cref="SimulationStudy"/>.</summary>
public sealed record SimulationOptions
{
    /// <summary>The <see cref="DesignNames"/> to compare. Default: low-switching, balanced and generalized-neyman; with a frame, targeted and unadjusted too.</summary>
    public IReadOnlyList<string> Designs { get; init; } = [DesignNames.LowSwitching, DesignNames.Balanced, DesignNames.GeneralizedNeyman];

    /// <summary>The oracles to compare. A scenario with covariates needs at least one.</summary>
    public IReadOnlyList<IOracle> Oracles { get; init; } = [];

    /// <summary>The experiment sizes. Default: what the design's batch sizes or budget give, else 2,000.</summary>
    public IReadOnlyList<int>? N { get; init; }

    /// <summary>The low-switching design's settings; the others share its batches. More arms than a two-arm scenario has repeat its treatment.</summary>
    public DesignOptions Design { get; init; } = new();

    /// <summary>Rows of an earlier trial at equal shares that each experiment starts from. Default: none.</summary>
    public int? HistorySize { get; init; }

    /// <summary>Experiments for each design. Default: 200 if an oracle is fitted, else 10,000.</summary>
    public int? Replications { get; init; }

    /// <summary>The α in the theorem's order of excess variance. Default: the oracle's declared rate. β is the design's, or likewise declared.</summary>
    public double? Alpha { get; init; }

    /// <summary>The confidence level whose coverage is measured. Default 0.95.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The root of the random streams. All designs see the same units, noise and lottery.</summary>
    public long Seed { get; init; } = RunContext.DefaultSeed;
}
