using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>The settings of one run of <see cref="BoostedTrees"/>.</summary>
internal sealed record BoostingPlan(int Depth, double LearningRate)
{
    public static BoostingPlan Shallow { get; } = new(2, 0.2);

    /// <summary>Large steps on few folds: enough to tell whether there is anything to find.</summary>
    public static BoostingPlan Quick { get; } =
        new(3, 0.25)
        {
            MostRounds = 60,
            Folds = 3,
            Patience = 0.75,
        };

    /// <summary>Few, large steps with only clear splits: for a function that really is made of boxes.</summary>
    public static BoostingPlan Sharp { get; } =
        new(3, 0.5)
        {
            MostRounds = 40,
            Significance = 16,
            RowShare = 1,
            Folds = 10,
        };

    /// <summary>The share of a fold's rows that each tree sees.</summary>
    public double RowShare { get; init; } = 0.7;

    public int MostRounds { get; init; } = 300;

    /// <summary>How long to go on without a gain, in whole trees: rounds times the learning rate.</summary>
    public double Patience { get; init; } = 2;

    public int Folds { get; init; } = 5;

    /// <summary>The squared t statistic that a split must reach.</summary>
    public double Significance { get; init; }

    /// <summary>The number of trees, if it is not to be tuned.</summary>
    public int? Rounds { get; init; }

    public static BoostingPlan Deep(LearningTask task) =>
        new((task.IsVariance ? 4 : 5) + (task.Rows > 10_000 ? 1 : 0) + (task.Rows > 100_000 ? 1 : 0), 0.12);
}
