using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class AssignCommand()
    : ExperimentCommand(
        "assign",
        "Assign a file of units, all or none. A known id gets its first answer again.",
        "trial.db monday.csv --out monday-arms.csv"
    )
{
    private static readonly Setting<string> Units = Setting.File(
        "units",
        "UNITS",
        "A row for each unit, with its id and covariates; or - for standard input."
    );

    public static Setting<bool> AutoAdvance { get; } =
        Setting.Switch("auto-advance", "Open the next batch when units do not fit in this one (true or false).");

    protected override IEnumerable<Setting> StepSettings => [Units, AnswerFile.Out, UnitFile.Id, AutoAdvance, .. ReaderSettings.All];

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        if (experiment.Settings.Design.FrameSize is not null)
        {
            throw new InputException("This experiment chooses its units from a frame, so it cannot assign a file of them. Use 'experiment enrol'.");
        }

        var wanted = WantedCovariates(run, experiment);
        string[] open = [.. wanted.Where(column => column.Kind == ColumnKind.Inferred).Select(column => column.Name)];
        if (open.Length > 0)
        {
            run.Input(Units).AllowRereading();
        }

        var file = new UnitFile(run, Units, experiment.Settings.Id, wanted);
        var covariates = file.Table.Covariates(experiment.Settings.Covariates);
        run.Notices.AddRange(file.Table.Notices);
        RefuseUnclearValues(file, Array.FindAll(open, name => !file.Table.HasValues(name)));
        var autoAdvance = run.Settings.Find(AutoAdvance) ?? experiment.Settings.AutoAdvance;
        run.Settings.Resolve(AutoAdvance, autoAdvance);
        var result = experiment.AssignAll(file.Ids, covariates, new AssignOptions { AutoAdvance = autoAdvance, NameRow = file.NameRow }, run.Context);

        var (rows, path) = (result.Assignments.Count, AnswerFile.Write(run, experiment.Settings, result.Assignments));
        var kinds = experiment.KnownKinds();
        return new Outcome(
            new
            {
                Rows = rows,
                result.New,
                Repeated = rows - result.New,
                result.Batch,
                result.PlacesLeft,
                Covariates = kinds,
                result.Notices,
            },
            page =>
                page.Line($"Assigned {result.New} new unit(s) and repeated {rows - result.New} earlier answer(s); wrote {path}.")
                    .Lines(
                        kinds
                            .Where(kind => open.Contains(kind.Name))
                            .Select(kind => $"From now on {kind.Name} holds {(kind.IsText ? "categories" : "numbers")}.")
                    )
                    .Line($"Batch {result.Batch} has {result.PlacesLeft} place(s) left.")
        )
        {
            Extra = AnswerFile.Fields(experiment.Settings, result.Assignments, path),
        };
    }

    /// <summary>A covariate whose kind is fixed is read as that kind, whatever this file's few rows suggest.</summary>
    private static WantedColumn[] WantedCovariates(Invocation run, LiveExperiment experiment)
    {
        var (names, categorical) = (experiment.Settings.Covariates, run.Settings.Find(ReaderSettings.Categorical) ?? []);
        var known = experiment.KnownKinds().ToDictionary(kind => kind.Name, kind => (WantedColumn)kind);
        return categorical.Except(names).FirstOrDefault() is { } stray
            ? throw new InputException($"--categorical names {SafeText.Quote(stray)}, which is not a covariate of this experiment. Leave it out.")
            :
            [
                .. names.Select(name =>
                    categorical.Contains(name) ? new WantedColumn(name, ColumnKind.Category) : known.GetValueOrDefault(name) ?? name
                ),
            ];
    }

    /// <summary>A word such as "none" is missing among numbers but a category among words. Stored as a guess, it could make this file's retry look different.</summary>
    private static void RefuseUnclearValues(UnitFile file, string[] names)
    {
        var asWords = names.Length == 0 ? [] : file.Read(names.Select(name => new WantedColumn(name, ColumnKind.Category))).Covariates(names).Columns;
        if (asWords.FirstOrDefault(column => column.Levels.Count > 0) is { } unclear)
        {
            throw new InputException(
                $"{file.Table.Source}: column {SafeText.Quote(unclear.Name)} holds only {SafeText.Quote(unclear.Levels[0])} so far, which may be a category or a missing number. "
                    + "Nothing was assigned. Name the column in --categorical, or the value in --missing."
            );
        }
    }
}
