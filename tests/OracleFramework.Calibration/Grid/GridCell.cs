namespace OracleFramework.Calibration;

public enum Outcome
{
    Normal,
    Skewed,
    MostlyZero,
    RareBinary,
}

public enum Split
{
    Even,
    OneInTen,
    Adaptive,
}

public enum Grouping
{
    None,
    Pairs,
    Blocks,
    Clusters,
}

public enum Loss
{
    None,
    ByArm,
    ByCovariate,
}

/// <summary>What a trial has beyond two arms and one plain mean.</summary>
public enum Feature
{
    None,
    Frame,
    AdaptiveFrame,
    Ratio,
    Weights,
    Cap,
    FourArms,
    TwentyArms,
    FourOutcomes,
    Subgroups,
}

/// <summary>One kind of trial in the calibration grid.</summary>
internal sealed record GridCell(int N, Outcome Outcome, Split Split, Grouping Grouping, Loss Loss, Feature Feature = Feature.None)
{
    /// <summary>The structures and losses that each feature is tried with. All their combinations would take hours.</summary>
    public static (Grouping Grouping, Loss Loss)[] FeatureSettings { get; } =
    [
        (Grouping.None, Loss.None),
        (Grouping.None, Loss.ByCovariate),
        (Grouping.Blocks, Loss.ByArm),
        (Grouping.Clusters, Loss.ByArm),
    ];

    public static IEnumerable<GridCell> WithFeatures(int n) =>
        from feature in Enum.GetValues<Feature>()
        from outcome in OutcomesFor(feature)
        from setting in FeatureSettings
        where feature is not (Feature.Frame or Feature.AdaptiveFrame) || setting.Grouping == Grouping.None
        select new GridCell(n, outcome, Split.Even, setting.Grouping, setting.Loss, feature);

    public static IEnumerable<GridCell> All(int n) =>
        from outcome in Enum.GetValues<Outcome>()
        from split in Enum.GetValues<Split>()
        from grouping in Enum.GetValues<Grouping>()
        from loss in Enum.GetValues<Loss>()
        select new GridCell(n, outcome, split, grouping, loss);

    public override string ToString() => Feature == Feature.None ? $"{N} {Outcome} {Split} {Grouping} {Loss}" : $"{N} {Feature} {Outcome} {Grouping} {Loss}";

    private static Outcome[] OutcomesFor(Feature feature) =>
        feature switch
        {
            Feature.None => [],
            Feature.Frame or Feature.AdaptiveFrame or Feature.Weights => Enum.GetValues<Outcome>(),
            Feature.Ratio or Feature.FourArms => [Outcome.Normal, Outcome.Skewed, Outcome.MostlyZero],
            Feature.Cap => [Outcome.Skewed, Outcome.MostlyZero],
            _ => [Outcome.Skewed],
        };
}
