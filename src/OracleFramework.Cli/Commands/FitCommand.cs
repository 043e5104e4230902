using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Files;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Oracles;

namespace OracleFramework.Cli.Commands;

internal sealed class FitCommand()
    : CliCommand(
        "fit",
        "Fit an oracle for an outcome's mean and sd; predict with it or save it.",
        "train.csv --outcome price --covariates carat,cut --oracle knn:k=30 --predict new.csv --out fitted.csv",
        "samples/data/trial.csv --outcome outcome --covariates x1,x2,arm --save trial.model"
    )
{
    private static readonly Setting<string> Predict = Setting.Text(
        "predict",
        "NEW",
        "The rows to predict. Default with --out: the training file's."
    ) with
    {
        Role = SettingRole.Input,
    };
    private static readonly Setting<string> Save = Setting.Output("save", "Save the model for 'oraclefx predict'.") with { Placeholder = "MODEL" };

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ColumnSettings.Data with
            {
                Placeholder = "TRAIN",
            },
            .. ColumnSettings.Training,
            OracleSettings.Oracle,
            Predict,
            Predictions.Out,
            Save,
            Predictions.MeanOnly,
            ReportSettings.Report,
            .. ReaderSettings.All,
        ];

    public override Outcome Run(Invocation run)
    {
        var settings = run.Settings;
        var oracle = OracleSettings.One(run, hasCovariates: true)!;
        var toPredict =
            settings.IsGiven(Predict) ? Predict
            : settings.IsGiven(Predictions.Out) ? ColumnSettings.Data
            : null;
        if (toPredict is not null && settings.Get(toPredict) == settings.Get(ColumnSettings.Data))
        {
            run.Input(toPredict).AllowRereading();
        }

        if (toPredict is not null && !settings.IsGiven(Predictions.Out) && OutputPaths.IsStandardOutput(settings.Find(ReportSettings.Report)))
        {
            throw new InputException("The predictions and the report cannot both go to standard output. Name a file with --out or --report.");
        }

        var training = ColumnSettings.ReadTraining(run);
        if (!ColumnSettings.HasCovariates(settings))
        {
            run.Notices.Add(new Notice("no-covariates", "No --covariates were named, so every row gets the same mean and sd."));
        }

        var rows = toPredict is null
            ? null
            : Predictions.ReadRows(
                run,
                toPredict,
                [.. training.Covariates.Columns.Select(column => new CovariateSignature(column.Name, column.IsText))]
            );

        // A saved model must be able to give an sd later, and a report draws it.
        var save = settings.Find(Save);
        var task = new OracleTask(training.Covariates, training.Outcomes, run.Context)
        {
            MeanOnly = settings.IsOn(Predictions.MeanOnly) && save is null && !ReportSettings.AreGiven(settings),
        };
        var model = oracle.Train(task);
        if (save is not null)
        {
            AtomicFile.Write(save, model.Save);
        }

        var outcome = new Outcome(
            new
            {
                Oracle = model.Name,
                N = training.Outcomes.Length,
                Model = model.Description,
                model.Covariates,
                Saved = save,
                Notices = model.Notes.Select(note => new Notice("fit-note", note)),
            },
            page =>
                page.Line($"Fitted {model.Name} on {training.Outcomes.Length} rows of {model.Covariates.Count} covariate(s).")
                    .Details(model.Description.Length > 0 ? [$"Model: {model.Description}"] : [])
                    .Lines(page.IsVerbose || rows is not null ? [] : [$"{CommonSettings.Verbose.Label} shows what it chose."])
                    .Lines(save is null ? [] : [$"Saved the model to {save}."])
        )
        {
            Reported = (model, task),
        };
        return rows is null ? outcome : Predictions.Write(run, model, rows, outcome);
    }
}
