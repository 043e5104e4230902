using System.Text.Json.Serialization;

namespace OracleFramework.Simulation;

/// <summary>One design with one oracle at one n. Each …Error is a Monte Carlo standard error.</summary>
public sealed record SimulatedDesign
{
    internal SimulatedDesign() { }

    /// <summary>The design's name.</summary>
    public string Design { get; internal init; } = "";

    /// <summary>The oracle's name, or "none".</summary>
    public string Oracle { get; internal init; } = "";

    /// <summary>The number of units.</summary>
    public int N { get; internal init; }

    /// <summary>The batch sizes.</summary>
    public IReadOnlyList<int> BatchSizes { get; internal init; } = [];

    /// <summary>With costs, a frame or history: the mean number of units enrolled.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Enrolled { get; internal init; }

    /// <summary>With those: the mean amount spent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Cost { get; internal init; }

    /// <summary>V* at this n.</summary>
    public double Bound { get; internal init; }

    /// <summary>The mean squared error of the estimate.</summary>
    public double Mse { get; internal init; }

    /// <summary>The error of <see cref="Mse"/>.</summary>
    public double MseError { get; internal init; }

    /// <summary>The mean error of the estimate.</summary>
    public double Bias { get; internal init; }

    /// <summary>The error of <see cref="Bias"/>.</summary>
    public double BiasError { get; internal init; }

    /// <summary>The share of intervals that held the true effect.</summary>
    public double Coverage { get; internal init; }

    /// <summary>The error of <see cref="Coverage"/>.</summary>
    public double CoverageError { get; internal init; }

    /// <summary>The mean squared standard error that the estimator reported.</summary>
    public double Variance { get; internal init; }

    /// <summary>1 + (allocation + model)/V*: the same quantity as Mse/Bound, with far less noise. For adaptive-neyman it is Mse/Bound.</summary>
    public double VarianceRatio { get; internal init; }

    /// <summary>The error of <see cref="VarianceRatio"/>.</summary>
    public double VarianceRatioError { get; internal init; }

    /// <summary>The variance above V* that comes from not assigning with e*(x). Null for adaptive-neyman, which has no such split.</summary>
    public double? Allocation { get; internal init; }

    /// <summary>The variance above V* that comes from not knowing μ. Null for adaptive-neyman.</summary>
    public double? Model { get; internal init; }

    /// <summary>The variance over that of the balanced design with the same oracle, if that was run. With costs, at equal cost.</summary>
    public double? OverBalanced { get; internal init; }

    /// <summary>The error of <see cref="OverBalanced"/>, from paired replications.</summary>
    public double? OverBalancedError { get; internal init; }

    /// <summary>The theorem's order of VarianceRatio − 1 for low-switching, without its constants and logarithms.</summary>
    public double? TheoryOrder { get; internal init; }
}
