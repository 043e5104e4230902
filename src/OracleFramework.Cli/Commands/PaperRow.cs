using OracleFramework.Designs;
using static OracleFramework.Designs.DesignNames;

namespace OracleFramework.Cli.Commands;

/// <summary>A row of the paper's tables, or one of ours to set beside them. The figures here are for comparison only.</summary>
/// <param name="Scenario">The scenario's name.</param>
/// <param name="Design">The design's name.</param>
/// <param name="Options">The design's settings.</param>
/// <param name="PaperMse">The MSE that the paper prints.</param>
/// <param name="ExpectedMse">The MSE from an independent NumPy computation.</param>
internal sealed record PaperRow(string Scenario, string Design, DesignOptions Options, double? PaperMse = null, double? ExpectedMse = null)
{
    public const int N = 2000;
    private const string Skew = "skew-normal";
    private const string Strata = "two-strata";

    public static IReadOnlyList<PaperRow> All { get; } =
    [
        new(Skew, Balanced, Paper(N), 0.037, 0.03734),
        new(Skew, Neyman, Paper(N), 0.022, 0.02237),
        new(Skew, LowSwitching, Paper(60, 1940), 0.023, 0.02290),
        new(Skew, LowSwitching, Paper(60, 240, 1700), 0.023, 0.02304),
        new(Skew, AdaptiveNeyman, Paper(60, 1940), 0.023, 0.02248) { PaperBias = -1.46e-3, ExpectedBias = -1.44e-3 },
        new(Skew, AdaptiveNeyman, Paper(60, 240, 1700), 0.022) { PaperBias = -1.81e-3 },
        new(Skew, LowSwitching, new DesignOptions()),
        new(Strata, Neyman, Paper(N), 0.14, 0.1415),
        new(Strata, LowSwitching, Paper(N), 0.14, 0.1417),
        new(Strata, GeneralizedNeyman, Paper(N), 0.10, 0.1010),
        new(Strata, LowSwitching, Paper(800, 1200), 0.12, 0.1319),
        new(Strata, LowSwitching, Paper(500, 700, 800), 0.12, 0.1295),
        new(Strata, LowSwitching, Paper(800, 1200) with { Floor = 0.05, Pool = true }, ExpectedMse: 0.1173),
        new(Strata, LowSwitching, Paper(500, 700, 800) with { Floor = 0.05, Pool = true }, ExpectedMse: 0.1113),
        new(Strata, LowSwitching, new DesignOptions()),
    ];

    public double? PaperBias { get; init; }

    public double? ExpectedBias { get; init; }

    public string Variant => Options.Pool == true ? $"{Options.Preset}, floor {Options.Floor}, pooled" : Options.Preset;

    private static DesignOptions Paper(params int[] sizes) => new() { Preset = "paper", BatchSizes = sizes };
}
