namespace OracleFramework.Estimation;

/// <summary>
/// What the oracle learns for a ratio: the remainder Y − θa·D, from which all of the ratio's error comes. Y and D mostly rise and fall together,
/// so separate fits of each would err by far more than the remainder varies. θa need only be near arm a's ratio.
/// </summary>
internal sealed class RatioFit(Trial trial)
{
    private readonly double[] _ratios = Array.ConvertAll(Spans.AllRows(trial.ArmCount), arm => RoughRatio(trial, arm));

    /// <summary>NaN for a unit without an outcome.</summary>
    public double[] Remainders() =>
        Array.ConvertAll(Spans.AllRows(trial.Rows), row =>
            trial.IsObserved(row) ? trial.Outcomes.Span[row] - (_ratios[trial.Arms.Span[row]] * trial.Per!.Numbers.Span[row]) : double.NaN
        );

    /// <summary>The means of Y that go with those of the remainder and of D.</summary>
    public ArmColumns Numerators(ArmColumns remainders, ArmColumns denominators) =>
        ArmColumns.Of(trial.ArmCount, arm =>
            Array.ConvertAll(Spans.AllRows(trial.Rows), row => remainders[arm, row] + (_ratios[arm] * denominators[arm, row]))
        );

    private static double RoughRatio(Trial trial, int arm)
    {
        var rows = trial.ObservedRowsOf(arm);
        double Total(ReadOnlyMemory<double> values) => rows.Sum(row => trial.WeightOf(row) * values.Span[row] / trial.OwnProbability(row));

        // A denominator that sums to 0 is refused later, by name.
        return Total(trial.Outcomes) / Total(trial.Per!.Numbers) is var ratio && double.IsFinite(ratio) ? ratio : 0;
    }
}
