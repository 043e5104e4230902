using static System.FormattableString;

namespace OracleFramework.Oracles.Conformance;

/// <summary>Data that an adaptive experiment really meets, above all in its first batch.</summary>
internal sealed class HardInputChecks(Probe probe)
{
    private const double Positive = 1e-9;

    public Requirement[] All() =>
        [
            new("far-extrapolation", "Trained on x from 0 to 60, it gives a sensible mean and a positive sd at x = 1000.", FarExtrapolation),
            new("few-rows", "With 1, 2 or 10 rows it gives the sample mean, a positive sd where there is one, and a note.", () =>
                FewRows(1) ?? FewRows(2) ?? FewRows(10)
            ),
            new("no-varying-covariate", "When no covariate varies, it gives about the sample mean and sd.", NoVaryingCovariate),
            new("all-zero-outcomes", "When every outcome is 0, the mean is 0 and the sd is valid.", () =>
                probe.Predict(probe.Training, new double[Probe.Rows], probe.Queries).MeanOutside(-1e-6, 1e-6)
            ),
            new("rare-outcome", "With three events, and none in one stratum, every sd stays positive.", RareOutcome),
            new("outlier", "One outcome 1,000 times the rest does not carry most means with it, and leaves every sd positive.", Outlier),
            new("unseen-category", "A category first met at prediction gets a mean among those of the known ones.", UnseenCategory),
            new("missing-values", "A missing covariate keeps its row, is not read as 0, and may first occur at prediction.", MissingValues),
        ];

    private string? FarExtrapolation()
    {
        // A straight line may move 1000/60 times the outcomes' range. The level is much larger, so a silent 0 fails.
        const double Level = 10_000;
        var reach = 20 * (probe.Outcomes.Max() - probe.Outcomes.Min());
        var far = probe.Predict(
            Covariates.FromColumns(Array.ConvertAll(probe.X1, x => 60 * x)),
            Array.ConvertAll(probe.Outcomes, outcome => Level + outcome),
            Covariates.FromColumns([
                [1000, -1000],
            ])
        );
        return far.MeanOutside(Level - reach, Level + reach) ?? far.SdOutside(Positive, reach);
    }

    private string? FewRows(int rows)
    {
        var outcomes = probe.Outcomes[..rows];
        var model = probe.Fit(probe.Training.Slice(0, rows), outcomes);
        var fitted = Predictions.Of(model, probe.Queries);
        var fault = fitted.MeanOutside(outcomes.Average() - 1e-6, outcomes.Average() + 1e-6)
            ?? fitted.SdOutside(rows > 1 ? Positive : 0, 1e3)
            ?? (model.Notes.Count == 0 ? "No note says that it fell back." : null);
        return fault is null ? null : $"With {rows} row(s): {fault}";
    }

    private string? NoVaryingCovariate()
    {
        var rows = Covariates.FromColumns(Enumerable.Repeat(14.62, Probe.Rows).ToArray());
        var (fitted, sample) = (probe.Predict(rows, probe.Outcomes, rows.Slice(0, 1)), Moments.Of(probe.Outcomes));
        return fitted.MeanOutside(sample.Mean - (0.1 * sample.Sd), sample.Mean + (0.1 * sample.Sd))
            ?? fitted.SdOutside(0.9 * sample.Sd, 1.1 * sample.Sd);
    }

    private string? RareOutcome()
    {
        var rows = Covariates.FromColumns(probe.X1, [.. Enumerable.Range(0, Probe.Rows).Select(row => row % 2.0)]);
        var fitted = probe.Predict(rows, [.. Enumerable.Range(0, Probe.Rows).Select(row => row % 40 == 1 ? 1.0 : 0)], rows);
        return fitted.MeanOutside(-0.5, 1.5) ?? fitted.SdOutside(Positive, 1.5);
    }

    private string? Outlier()
    {
        const double Size = 2000;
        var fitted = probe.Predict(probe.Training, [Size, .. probe.Outcomes[1..]], probe.Queries);
        var typical = fitted.Mean.Select(Math.Abs).Order().ElementAt(fitted.Mean.Length / 2);

        // It adds Size / Rows to the sample mean.
        return typical > 4 * Size / Probe.Rows
            ? Invariant($"The typical mean is {typical:G4}; the other outcomes lie near 2.")
            : fitted.SdOutside(Positive, 2 * Size);
    }

    private string? UnseenCategory()
    {
        string[] levels = ["north", "south", "west"];
        var rows = new Covariates(CovariateColumn.Text("region", probe.X1.Select(x => levels[(int)(3 * x)])));
        var model = probe.Fit(rows, Array.ConvertAll(probe.Outcomes, outcome => 100 + outcome));
        var known = model.PredictMean(new Covariates(CovariateColumn.Text("region", levels)));
        var unseen = Predictions.Of(model, new Covariates(CovariateColumn.Text("region", ["east", null])));
        return unseen.MeanOutside(known.Min() - 0.1, known.Max() + 0.1) ?? unseen.SdOutside(Positive, 10);
    }

    private string? MissingValues()
    {
        static bool IsMissing(int row) => row % 4 == 0;
        static Covariates WithGaps(double[] values, double shift) =>
            Covariates.FromColumns([
                [.. values.Select((x, row) => IsMissing(row) ? double.NaN : x + shift)],
            ]);
        Predictions Fitted(double shift, double lift) =>
            probe.Predict(
                WithGaps(probe.X1, shift),
                [.. probe.Outcomes.Select((outcome, row) => IsMissing(row) ? outcome + lift : outcome)],
                WithGaps(probe.Query1, shift)
            );

        // Moving the observed values changes where 0 lies among them, and nothing else.
        var plain = Fitted(shift: -0.25, lift: 0);
        return Fitted(shift: 100, lift: 0).DifferenceFrom(plain, 1e-4)
            ?? (
                Fitted(shift: -0.25, lift: 10).Mean[0] < plain.Mean[0] + 1
                    ? "Raising the outcomes of the rows with a missing covariate did not raise their mean."
                    : null
            )
            ?? Predictions.Of(probe.Model, Covariates.FromColumns([double.NaN], [0.5])).MeanOutside(probe.Outcomes.Min(), probe.Outcomes.Max());
    }
}
