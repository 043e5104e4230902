namespace OracleFramework.Estimation;

/// <summary>A value for each row of the trial, in its order. A unit without an outcome has a score too. A row that was left out has NaN, and fold 0.</summary>
public sealed class UnitScores
{
    internal UnitScores(ArmScores scores, int arm, int[] usedFolds, int[] usedRows, int rows)
    {
        double[] Spread(ReadOnlySpan<double> values)
        {
            var spread = new double[rows];
            Array.Fill(spread, double.NaN);
            values.Scatter(usedRows, spread);
            return spread;
        }

        var probabilities = scores.Trial.Probabilities!;
        Score = Spread(scores.Values(Contrast.Effect(arm)));
        MeanTreated = Spread(scores.Means[arm]);
        MeanControl = Spread(scores.Means[Arm.Control]);
        Propensity = Spread((scores.Trial.HasFrame ? probabilities.AsShares() : probabilities)[arm]);
        var folds = new int[rows];
        usedFolds.Scatter(usedRows.AsSpan(0, usedFolds.Length), folds);
        Fold = folds;
    }

    /// <summary>ψ, whose mean is the estimate.</summary>
    public ReadOnlyMemory<double> Score { get; }

    /// <summary>The μ̂1(x) in the score.</summary>
    public ReadOnlyMemory<double> MeanTreated { get; }

    /// <summary>The μ̂0(x) in the score.</summary>
    public ReadOnlyMemory<double> MeanControl { get; }

    /// <summary>The e in the score; with a frame, given enrolment.</summary>
    public ReadOnlyMemory<double> Propensity { get; }

    /// <summary>The row's group, or its fold in the first repeat; 0 without cross-fitting.</summary>
    public ReadOnlyMemory<int> Fold { get; }
}
