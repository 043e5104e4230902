namespace OracleFramework.Estimation;

/// <summary>A value for each row of the trial, in its order. A unit without an outcome has a score too. A row that was left out has NaN, and fold 0.</summary>
public sealed class UnitScores
{
    internal UnitScores(ArmScores scores, int arm, int[] usedFolds, int[] usedRows, int rows)
    {
        var probabilities = scores.Trial.Probabilities!;
        Score = Spread(scores.Values(Contrast.Effect(arm)), usedRows, rows, double.NaN);
        MeanTreated = Spread(scores.Means[arm], usedRows, rows, double.NaN);
        MeanControl = Spread(scores.Means[Arm.Control], usedRows, rows, double.NaN);
        Propensity = Spread((scores.Trial.HasFrame ? probabilities.AsShares() : probabilities)[arm], usedRows, rows, double.NaN);
        Fold = Spread(usedFolds, usedRows, rows, 0);
    }

    private UnitScores(UnitScores part, int[] usedRows, int rows)
    {
        Score = Spread(part.Score.Span, usedRows, rows, double.NaN);
        MeanTreated = Spread(part.MeanTreated.Span, usedRows, rows, double.NaN);
        MeanControl = Spread(part.MeanControl.Span, usedRows, rows, double.NaN);
        Propensity = Spread(part.Propensity.Span, usedRows, rows, double.NaN);
        Fold = Spread(part.Fold.Span, usedRows, rows, 0);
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

    /// <summary>These scores as some rows of a larger trial.</summary>
    internal UnitScores Among(int[] usedRows, int rows) => new(this, usedRows, rows);

    private static T[] Spread<T>(ReadOnlySpan<T> values, int[] usedRows, int rows, T unused)
    {
        var spread = new T[rows];
        Array.Fill(spread, unused);
        values.Scatter(usedRows.AsSpan(0, values.Length), spread);
        return spread;
    }
}
