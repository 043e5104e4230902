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
        var (settings, covariates) = (experiment.Settings, data.Trial.Covariates?.Columns ?? []);
        OutputColumn[] columns =
        [
            .. settings.Design.FrameSize is null ? AnswerFile.Columns(settings, data.Assignments) : CandidateColumns(settings, data),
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

        var arguments = EstimateArguments(run, path, settings, covariates);
        var command = Shell.Join([App.Name, .. arguments]);
        var rows = settings.Design.FrameSize is null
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
    private static OutputColumn[] CandidateColumns(ExperimentSettings experiment, ExperimentData data)
    {
        var (trial, areSeveral) = (data.Trial, ArmText.AreSeveral(experiment));
        int ArmOf(int row) => areSeveral ? trial.Arms.Span[row] : Convert.ToInt32(trial.Treated.Span[row]);
        T[] Arms<T>(Func<int, T> ofArm, T none) => [.. Enumerable.Range(0, trial.Rows).Select(row => trial.Enrolled.Span[row] ? ofArm(ArmOf(row)) : none)];
        return
        [
            OutputColumn.Text(experiment.Id, data.Ids),
            ArmText.AreNamed(experiment)
                ? OutputColumn.Text("arm", Arms<string?>(arm => experiment.Arms[arm], null))
                : OutputColumn.Numbers("arm", Arms(arm => arm, double.NaN)),
            .. AnswerFile.Probabilities(experiment, arm => areSeveral ? trial.ArmProbabilities[arm] : trial.Propensities),
            OutputColumn.Integers("batch", trial.Batches),
            OutputColumn.Integers("group", trial.Groups),
            OutputColumn.Numbers("enrolment", trial.Enrolment),
        ];
    }

    /// <summary>The categories that a file would read as missing. Only a spelling without digits can be one.</summary>
    private static IEnumerable<string> MissingLookalikes(IEnumerable<IReadOnlyList<string>> columns) =>
        columns
            .Where(labels => labels.Count > 0 && !ReadsBack(labels))
            .SelectMany(labels => labels)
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

    private static string PropensityList(ExperimentSettings experiment) =>
        Setting.Join(experiment.Arms.Zip(experiment.ProbabilityColumns, (arm, column) => $"{arm}={column}"));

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
        Give(ColumnSettings.Control, ArmText.AreNamed(experiment) ? [experiment.Arms[0]] : []);
        Give(ColumnSettings.Propensity, ArmText.AreSeveral(experiment) ? PropensityList(experiment) : "propensity");
        Give(ReaderSettings.NotMissing, [.. MissingLookalikes([experiment.Arms, .. covariates.Select(column => column.Labels)])]);
        Give(ColumnSettings.Enrolment, experiment.Design.FrameSize is null ? [] : ["enrolment"]);
        Give(ColumnSettings.Batch, "batch");
        if (experiment.Oracle is { } oracle)
        {
            Give(ColumnSettings.Group, "group");
            Give(ColumnSettings.Covariates, [.. covariates.Select(column => column.Name)]);
            Give(ReaderSettings.Categorical, [.. covariates.Where(column => column.IsText).Select(column => column.Name)]);
            Give(OracleSettings.Oracle, oracle);
            Give(DesignSettings.Pool, experiment.Design.Pool == true ? [] : [false]);
            Give(DesignSettings.Thin, experiment.Design.Thin ? [true] : []);
            Give(CommonSettings.Plugin, run.Settings.Items(CommonSettings.Plugin) ?? []);
        }

        return new Settings(new EstimateCommand(), flags, []).GivenArguments();
    }
}
