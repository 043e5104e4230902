using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Estimation;

namespace OracleFramework.Cli.Commands;

internal sealed class EstimateCommand()
    : CliCommand(
        "estimate",
        "Estimate the average treatment effect of a randomized trial.",
        "samples/data/trial.csv --treatment arm --outcome outcome --covariates x1,x2 --propensity propensity",
        "export.csv --treatment arm --outcome outcome --covariates age --propensity propensity --group group --batch batch",
        "shop.csv --treatment offer --control none --outcome revenue,orders --per visits --cap 0.99"
    )
{
    private static readonly Setting<int> Folds = Setting.Integer(
        "folds",
        "Folds for cross-fitting. Default: 10, or 5 above 2,000 rows, or 2 above 100,000."
    );
    private static readonly Setting<int> Repeats = Setting.Integer("repeats", "Random splits into folds to average over.").WithDefault(1);
    private static readonly Setting<double> Cap = Setting.Number("cap", "Cap the outcome at this quantile of all arms together, such as 0.99.") with
    {
        Placeholder = "QUANTILE",
    };
    private static readonly Setting<string> Scores = Setting.OutputTable("scores", "Write each row's score, fitted means, propensity and fold.");

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ColumnSettings.Data,
            .. ColumnSettings.Trial.Select(setting => setting == ColumnSettings.Outcome ? ColumnSettings.Outcomes : setting),
            ColumnSettings.Per,
            ColumnSettings.Weights,
            Cap,
            ColumnSettings.Enrolment,
            ColumnSettings.By,
            OracleSettings.Oracle,
            Folds,
            Repeats,
            DesignSettings.Level,
            DesignSettings.Preset with
            {
                Description = "The preset that the trial was run with; paper fits on the last batch alone.",
            },
            DesignSettings.Pool,
            DesignSettings.Thin,
            Scores,
            ReportSettings.Report,
            .. ReaderSettings.All,
        ];

    public override Outcome Run(Invocation run)
    {
        var settings = run.Settings;
        run.PrepareJson<EffectEstimate>();
        var oracle = OracleSettings.One(run, ColumnSettings.HasCovariates(settings));
        var options = new EstimationOptions
        {
            Level = settings.Get(DesignSettings.Level),
            Folds = settings.Find(Folds),
            Repeats = settings.Get(Repeats),
            LastBatchOnly = !(settings.Find(DesignSettings.Pool) ?? settings.Get(DesignSettings.Preset) != "paper"),
            Thin = settings.IsOn(DesignSettings.Thin),
            Cap = settings.Find(Cap),
        };
        var file = ColumnSettings.ReadTrial(run);
        var effect = EffectEstimator.Estimate(file.Data, oracle, options, run.Context);
        if (settings.Find(Scores) is { } path)
        {
            run.WriteTable(path, ScoreColumns(file, effect.Comparisons));
        }

        if (effect.Comparisons.Count > 1)
        {
            // No one comparison stands for the rest, so none has its figures at the top.
            var result = new { effect.Level, effect.Comparisons, effect.Notices };
            var frame = effect.Candidates is null ? null : new { effect.Candidates, effect.Enrolled, effect.Favoured };
            return new Outcome(result, page => EffectText.Describe(page, effect)) { Extra = frame, Reported = (effect, file) };
        }

        return new Outcome(effect, page => EffectText.Describe(page, effect, file.Data.OutcomeName, file.TreatedLabel, file.ControlLabel))
        {
            Extra = new { file.TreatedLabel, file.ControlLabel },
            Reported = (effect, file),
        };
    }

    /// <summary>A row for each row of the file, empty where the row was not used. Several comparisons follow one another.</summary>
    private static OutputColumn[] ScoreColumns(TrialFile file, IReadOnlyList<EffectComparison> comparisons)
    {
        OutputColumn Spread(string name, Func<UnitScores, int, double> value)
        {
            var all = new double[comparisons.Count * file.FileRows];
            Array.Fill(all, double.NaN);
            foreach (var (index, comparison) in comparisons.Index())
            {
                for (var row = 0; row < file.Positions.Length; row++)
                {
                    all[(index * file.FileRows) + file.Positions.Span[row]] = value(comparison.Units, row);
                }
            }

            return OutputColumn.Numbers(name, all);
        }

        OutputColumn Names(string name, Func<EffectComparison, string> text) =>
            OutputColumn.Text(name, [.. comparisons.SelectMany(comparison => Enumerable.Repeat(text(comparison), file.FileRows))]);
        OutputColumn[] names = comparisons.Count > 1 ? [Names("arm", own => own.Arm), Names("outcome", own => own.Outcome)] : [];
        return
        [
            OutputColumn.Integers("row", comparisons.SelectMany(_ => Enumerable.Range(1, file.FileRows)).ToArray()),
            .. names,
            Spread("score", (units, row) => units.Score.Span[row]),
            Spread("meanTreated", (units, row) => units.MeanTreated.Span[row]),
            Spread("meanControl", (units, row) => units.MeanControl.Span[row]),
            Spread("propensity", (units, row) => units.Propensity.Span[row]),
            Spread("fold", (units, row) => double.IsNaN(units.Score.Span[row]) ? double.NaN : units.Fold.Span[row]),
        ];
    }
}
