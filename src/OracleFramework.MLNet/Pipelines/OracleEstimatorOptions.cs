using OracleFramework.Oracles;

namespace OracleFramework.MLNet;

/// <summary>Settings of an <see cref="OracleEstimator"/>.</summary>
public sealed record OracleEstimatorOptions
{
    /// <summary>The oracle to fit.</summary>
    public required IOracle Oracle { get; init; }

    /// <summary>The column of outcomes: numbers or booleans, none missing. Default <c>Label</c>.</summary>
    public string LabelColumnName { get; init; } = "Label";

    /// <summary>The covariates: numbers, booleans, text or keys, as scalars or vectors of fixed size. Default <c>Features</c>.</summary>
    public IReadOnlyList<string> InputColumnNames { get; init; } = ["Features"];

    /// <summary>The column that gets μ̂(x). Default <c>Mean</c>.</summary>
    public string MeanColumnName { get; init; } = OracleTransformer.Mean;

    /// <summary>The column that gets σ̂(x). Default <c>Sd</c>.</summary>
    public string SdColumnName { get; init; } = OracleTransformer.Sd;

    /// <summary>The fit's seed, threads, cancellation and progress. The seed of the MLContext is not used.</summary>
    public RunContext Context { get; init; } = new();
}
