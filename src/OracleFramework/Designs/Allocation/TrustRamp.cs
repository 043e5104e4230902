namespace OracleFramework.Designs;

/// <summary>Trust rises in a straight line from 0 to 1 between two t statistics.</summary>
internal readonly record struct TrustRamp(double NoEvidence, double FullEvidence)
{
    /// <summary>For a difference between the arms' noise. Lower values gain little and double the loss under heavy tails.</summary>
    public static TrustRamp ArmsDiffer { get; } = new(1.5, 3);

    /// <summary>The same beside a frame, which is used where noise varies greatly with x: two fits of one steep shape often differ by chance.</summary>
    public static TrustRamp ArmsDifferInAFrame { get; } = new(2.5, 4);

    /// <summary>For one move of several arms at once. A false one costs more with each, while a true pattern gathers evidence from each.</summary>
    public TrustRamp ForComparisons(int comparisons)
    {
        var rise = Math.Log(comparisons);
        return new TrustRamp(NoEvidence + rise, FullEvidence + rise);
    }

    /// <summary>An undefined t, as when nothing varies, earns none.</summary>
    public double At(double t) => t > NoEvidence ? Math.Min(1, (t - NoEvidence) / (FullEvidence - NoEvidence)) : 0;
}
