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
        "export.csv --treatment arm --outcome outcome --covariates age --propensity propensity --group group --batch batch"
    )
{
    private static readonly Setting<int> Folds = Setting.Integer(
        "folds",
        "Folds for cross-fitting. Default: 10, or 5 above 2,000 rows, or 2 above 100,000."
    );
    private static readonly Setting<int> Repeats = Setting.Integer("repeats", "Random splits into folds to average over.").WithDefault(1);
    private static readonly Setting<string> Scores = Setting.OutputTable("scores", "Write each row's score, fitted means, propensity and fold.");

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ColumnSettings.Data,
            .. ColumnSettings.Trial,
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
        };
        var file = ColumnSettings.ReadTrial(run);
        var effect = EffectEstimator.Estimate(file.Data, oracle, options, run.Context);
        if (settings.Find(Scores) is { } path)
        {
            run.WriteTable(path, ScoreColumns(file, effect.Units));
        }

        return new Outcome(effect, page =>
            EffectText.Describe(page, effect, settings.Get(ColumnSettings.Outcome), file.TreatedLabel, file.ControlLabel)
        )
        {
            Extra = new { file.TreatedLabel, file.ControlLabel },
            Reported = (effect, file),
        };
    }

    /// <summary>A row for each row of the file, empty where the row was not used.</summary>
    private static OutputColumn[] ScoreColumns(TrialFile file, UnitScores units)
    {
        OutputColumn Spread(string name, ReadOnlyMemory<double> values)
        {
            var all = new double[file.FileRows];
            Array.Fill(all, double.NaN);
            for (var row = 0; row < values.Length; row++)
            {
                all[file.Positions.Span[row]] = values.Span[row];
            }

            return OutputColumn.Numbers(name, all);
        }

        return
        [
            OutputColumn.Integers("row", Enumerable.Range(1, file.FileRows).ToArray()),
            Spread("score", units.Score),
            Spread("meanTreated", units.MeanTreated),
            Spread("meanControl", units.MeanControl),
            Spread("propensity", units.Propensity),
            Spread("fold", units.Fold.ToArray().Select((fold, row) => double.IsNaN(units.Score.Span[row]) ? double.NaN : fold).ToArray()),
        ];
    }
}
