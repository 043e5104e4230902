namespace OracleFramework.Oracles.Boosting;

/// <summary>ML.NET's tree trainers.</summary>
internal enum TreeMethod
{
    FastTree,
    LightGbm,
    FastForest,
}

/// <summary>Everything that one training is told.</summary>
internal sealed record TreeSettings(TreeMethod Method, int Trees, int Leaves, int MinLeaf)
{
    public double LearningRate { get; init; } = 1;

    /// <summary>The share of the rows that each boosted tree sees.</summary>
    public double RowShare { get; init; } = 1;

    /// <summary>The most intervals that a feature is cut into before splits are sought.</summary>
    public int Bins { get; init; } = 255;

    public bool Boosts => Method != TreeMethod.FastForest;

    public override string ToString() =>
        FormattableString.Invariant($"trees = {Trees}, leaves = {Leaves}, minLeaf = {MinLeaf}")
        + (Boosts ? FormattableString.Invariant($", learningRate = {LearningRate}") : "");
}
