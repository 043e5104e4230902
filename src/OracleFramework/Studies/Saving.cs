namespace OracleFramework.Studies;

/// <summary>
/// The variance that one design saves against another, which is also the share of subjects saved at equal precision.
/// With costs it is at equal cost, and so the share of the money saved. A loss is negative.
/// </summary>
public sealed record Saving
{
    internal const double Z95 = 1.959963984540054;

    /// <summary>Below this saving, running an experiment in batches is not worth the trouble.</summary>
    internal const double Worthwhile = 0.03;

    // The drift is how far the log of the ratio may lie to one side of its estimate, apart from chance.
    internal Saving(double varianceRatio, double logError, int baselineN, double logDrift = 0) =>
        (Share, Lower, Upper, Subjects) = (
            1 - varianceRatio,
            1 - (varianceRatio * Math.Exp(Math.Max(logDrift, 0) + (Z95 * logError))),
            1 - (varianceRatio * Math.Exp(Math.Min(logDrift, 0) - (Z95 * logError))),
            (1 - varianceRatio) * baselineN
        );

    /// <summary>1 − variance / the other design's variance.</summary>
    public double Share { get; }

    /// <summary>The lower end of its 95% interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of that interval.</summary>
    public double Upper { get; }

    /// <summary>That share of the other design's subjects.</summary>
    public double Subjects { get; }

    internal bool IsWorthwhile => Lower > 0 && Share >= Worthwhile;

    /// <summary>The saving in words, with its interval.</summary>
    public override string ToString() => Findings.Plain(SavingsFinding.Saved(Share, Lower, Upper));
}
