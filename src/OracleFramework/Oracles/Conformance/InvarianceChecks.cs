using static System.FormattableString;

namespace OracleFramework.Oracles.Conformance;

/// <summary>Changes to the data that must not change the fit.</summary>
internal sealed class InvarianceChecks(Probe probe)
{
    // Outcomes have an sd near 1. This allows for learners in single precision.
    private const double Tolerance = 1e-4;

    public Requirement[] All() =>
        [
            new("row-order", "With discrete covariates, and so many ties, the order of the rows changes nothing.", RowOrder),
            new("column-order", "The order of the columns changes nothing, in training or in prediction.", ColumnOrder),
            new("constant-column", "A column that is 14.62 in every row, up to round-off, is ignored.", ConstantColumn),
            new("outcome-units", "Outcomes times 1e-9, times 1e9 or plus 1e9 give the same fit in those units.", () =>
                OutcomeUnits(1e-9, 0) ?? OutcomeUnits(1e9, 0) ?? OutcomeUnits(1, 1e9)
            ),
            new("covariate-units", "A covariate in other units gives the same fit.", CovariateUnits),
        ];

    private string? RowOrder()
    {
        static double[] Levels(double[] values) => Array.ConvertAll(values, value => Math.Floor(4 * value));
        var rows = Covariates.FromColumns(Levels(probe.X1), Levels(probe.X2));
        var order = new RandomSource(probe.Context.Seed, "conformance order").Permutation(rows.Rows);
        return probe
            .Predict(rows.Take(order), probe.Outcomes.Gather(order), rows)
            .DifferenceFrom(probe.Predict(rows, probe.Outcomes, rows), Tolerance);
    }

    private string? ColumnOrder()
    {
        static Covariates Reversed(Covariates rows) => new(rows.Columns.Reverse());
        return probe.Predict(Reversed(probe.Training), probe.Outcomes, probe.Queries).DifferenceFrom(probe.Expected, Tolerance)
            ?? Predictions.Of(probe.Model, Reversed(probe.Queries)).DifferenceFrom(probe.Expected, Tolerance);
    }

    private string? ConstantColumn()
    {
        static Covariates Widen(Covariates rows) =>
            new(
                rows.Columns.Append(
                    CovariateColumn.Numeric(
                        "constant",
                        Enumerable.Range(0, rows.Rows).Select(row => row % 3 == 0 ? Math.BitIncrement(14.62) : 14.62).ToArray()
                    )
                )
            );
        return probe.Predict(Widen(probe.Training), probe.Outcomes, Widen(probe.Queries)).DifferenceFrom(probe.Expected, Tolerance);
    }

    private string? OutcomeUnits(double scale, double shift)
    {
        var (mean, sd) = probe.Predict(probe.Training, Array.ConvertAll(probe.Outcomes, outcome => (outcome * scale) + shift), probe.Queries);
        var restored = new Predictions(Array.ConvertAll(mean, value => (value - shift) / scale), Array.ConvertAll(sd, value => value / scale));
        return restored.DifferenceFrom(probe.Expected, Tolerance) is { } fault
            ? Invariant($"With outcomes times {scale:G3} plus {shift:G3}, converted back: {fault}")
            : null;
    }

    private string? CovariateUnits()
    {
        static double[] Convert(double[] values) => Array.ConvertAll(values, value => (1e6 * value) + 273_150);
        return probe
            .Predict(Covariates.FromColumns(probe.X1, Convert(probe.X2)), probe.Outcomes, Covariates.FromColumns(probe.Query1, Convert(probe.Query2)))
            .DifferenceFrom(probe.Expected, Tolerance);
    }
}
