using System.Text.Json.Serialization;
using OracleFramework.Studies;

namespace OracleFramework.Replay;

/// <summary>One design replayed on a past trial. Its intervals count the trial's own sampling error, which no number of reshuffles reduces.</summary>
public sealed record ReplayedDesign
{
    internal ReplayedDesign() { }

    /// <summary>The design's name.</summary>
    public string Design { get; internal init; } = "";

    /// <summary>The oracle's name, or "none".</summary>
    public string Oracle { get; internal init; } = "";

    /// <summary>The number of units in each replay.</summary>
    public int N { get; internal init; }

    /// <summary>The batch sizes.</summary>
    public IReadOnlyList<int> BatchSizes { get; internal init; } = [];

    /// <summary>With costs, a frame or history: the mean number of units enrolled.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Enrolled { get; internal init; }

    /// <summary>With those: the mean amount spent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Cost { get; internal init; }

    /// <summary>The mean effect estimate over the reshuffles; with several arms, the first comparison's.</summary>
    public double Estimate { get; internal init; }

    /// <summary>The mean squared standard error; with several arms, its sum over the comparisons.</summary>
    public double Variance { get; internal init; }

    /// <summary>The lower end of the variance's 95% interval.</summary>
    public double VarianceLower { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double VarianceUpper { get; internal init; }

    /// <summary>With several arms: each against the control.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ReplayedComparison>? Comparisons { get; internal init; }

    /// <summary>The saving against equal shares with a plain difference in means: adjustment and allocation together.</summary>
    public Saving AgainstUnadjusted { get; internal init; } = null!;

    /// <summary>The saving against equal shares with the same oracle: allocation alone.</summary>
    public Saving AgainstBalanced { get; internal init; } = null!;
}
