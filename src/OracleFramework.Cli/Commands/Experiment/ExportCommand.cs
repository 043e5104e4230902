using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class ExportCommand()
    : ExperimentCommand("export", "Write every assigned unit or candidate so far, with all that is needed to recompute the estimate.", "trial.db --out trial.csv")
{
    // That of "(null)", the longest usual spelling of a missing value.
    private const int LongestMissing = 6;

    private static readonly Setting<string> Out = Setting.OutputTable(
        "out",
        "Write the columns of assign, the covariates and outcome. Default: standard output."
    );

    protected override IEnumerable<Setting> StepSettings => [Out];

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        var path = run.Settings.Find(Out)
            ?? (
                run.Settings.IsOn(CommonSettings.Json)
                    ? throw new InputException("With --json, standard output holds the summary. Name a file for the units with --out.")
                    : "-"
            );
        run.Settings.Resolve(Out, path);
        var data = experiment.Export(run.Context);
        var (id, covariates) = (experiment.Settings.Id, data.Trial.Covariates?.Columns ?? []);
        OutputColumn[] columns =
        [
            .. experiment.Settings.Design.FrameSize is null ? AnswerFile.Columns(id, data.Assignments) : CandidateColumns(id, data),
            .. covariates.Select(OutputColumn.From),
            OutputColumn.Numbers("outcome", data.Trial.Outcomes),
        ];
        run.WriteTable(path, columns);
        foreach (var column in covariates.Where(column => column.Labels.Count > 0 && !ReadsBack(column.Labels)))
        {
            var message =
                $"Covariate {SafeText.Quote(column.Name)} has categories that files cannot tell apart, such as NA and missing. "
                + "An estimate from the export may differ slightly, unless it is told which are not missing.";
            run.Notices.Add(new Notice("export-merges-categories", message).With("column", column.Name));
        }

        var arguments = EstimateArguments(run, path, experiment.Settings, covariates);
        var command = Shell.Join([App.Name, .. arguments]);
        var rows = experiment.Settings.Design.FrameSize is null
            ? $"{data.Trial.Rows} unit(s)"
            : $"the {data.Trial.Rows} candidate(s) of the batches enrolled so far, {data.Assignments.Count} of them with an arm,";
        return new Outcome(
            new
            {
                data.Trial.Rows,
                Columns = columns.Select(column => column.Name),
                Out = path,
                EstimateCommand = command,
                EstimateArguments = arguments,
            },
            page => page.Line($"Wrote {rows} to {path}. This recomputes the estimate:").Line(command)
        );
    }

    /// <summary>The columns of assign, with no arm for those who were not enrolled, and each one's probability of enrolment.</summary>
    private static OutputColumn[] CandidateColumns(string id, ExperimentData data)
    {
        var trial = data.Trial;
        double ArmOf(int row) => trial.Enrolled.Span[row] ? Convert.ToInt32(trial.Treated.Span[row]) : double.NaN;
        return
        [
            OutputColumn.Text(id, data.Ids),
            OutputColumn.Numbers("arm", Enumerable.Range(0, trial.Rows).Select(ArmOf).ToArray()),
            OutputColumn.Numbers("propensity", trial.Propensities),
            OutputColumn.Integers("batch", trial.Batches),
            OutputColumn.Integers("group", trial.Groups),
            OutputColumn.Numbers("enrolment", trial.Enrolment),
        ];
    }

    /// <summary>The categories that a file would read as missing. Only a spelling without digits can be one.</summary>
    private static IEnumerable<string> MissingLookalikes(IReadOnlyList<CovariateColumn> covariates) =>
        covariates
            .Where(column => column.Labels.Count > 0 && !ReadsBack(column.Labels))
            .SelectMany(column => column.Labels)
            .Distinct()
            .Where(label => label.Trim().Length is > 0 and <= LongestMissing && !label.Any(char.IsDigit) && !ReadsBack([label]));

    /// <summary>The API takes NA as a category, and a version-1 store tells apart some spellings that a file does not.</summary>
    private static bool ReadsBack(IReadOnlyList<string> levels)
    {
        using var file = new MemoryStream();
        TableWriter.Write(file, OutputColumn.Integers("row", Enumerable.Range(1, levels.Count).ToArray()), OutputColumn.Text("level", levels));
        file.Position = 0;
        try
        {
            return Table.Read(file, "export", [new WantedColumn("level", ColumnKind.Category)]).Covariates("level")["level"].Levels.Count
                == levels.Count;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static IReadOnlyList<string> EstimateArguments(
        Invocation run,
        string path,
        ExperimentSettings experiment,
        IReadOnlyList<CovariateColumn> covariates
    )
    {
        var flags = new Dictionary<string, object[]>();
        void Give(Setting setting, params object[] items) => flags[setting.Name] = items;
        Give(ColumnSettings.Data, path);
        Give(ColumnSettings.Treatment, "arm");
        Give(ColumnSettings.Outcome, "outcome");
        Give(ColumnSettings.Propensity, "propensity");
        Give(ColumnSettings.Enrolment, experiment.Design.FrameSize is null ? [] : ["enrolment"]);
        Give(ColumnSettings.Batch, "batch");
        if (experiment.Oracle is { } oracle)
        {
            Give(ColumnSettings.Group, "group");
            Give(ColumnSettings.Covariates, [.. covariates.Select(column => column.Name)]);
            Give(ReaderSettings.Categorical, [.. covariates.Where(column => column.IsText).Select(column => column.Name)]);
            Give(ReaderSettings.NotMissing, [.. MissingLookalikes(covariates)]);
            Give(OracleSettings.Oracle, oracle);
            Give(DesignSettings.Pool, experiment.Design.Pool == true ? [] : [false]);
            Give(DesignSettings.Thin, experiment.Design.Thin ? [true] : []);
            Give(CommonSettings.Plugin, run.Settings.Items(CommonSettings.Plugin) ?? []);
        }

        return new Settings(new EstimateCommand(), flags, []).GivenArguments();
    }
}
