namespace OracleFramework.Replay;

/// <summary>One of several arms against the control, in a replayed design.</summary>
public sealed record ReplayedComparison
{
    internal ReplayedComparison(string arm, double estimate, double variance) => (Arm, Estimate, Variance) = (arm, estimate, variance);

    /// <summary>The arm's name.</summary>
    public string Arm { get; }

    /// <summary>The mean estimate of its effect over the reshuffles.</summary>
    public double Estimate { get; }

    /// <summary>The mean squared standard error of that effect.</summary>
    public double Variance { get; }
}
