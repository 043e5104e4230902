using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Designs;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class InitCommand()
    : ExperimentCommand(
        "init",
        "Fix an experiment's design in a new store.",
        "trial.db --n 2000 --id patient --covariates age,clinic --categorical clinic",
        "trial.db --frame donors.csv --id donor --covariates last_gift,region --costs 1,4 --budget 5000",
        "trial.db --n 3000 --arms usual,email,call",
        "trial.db --config design.json"
    )
{
    private static readonly Setting<string> Id = ColumnSettings.Column("id", "The column of ids.").WithDefault("id");
    private static readonly Setting<string> Kind = Setting.Choice(
        "design",
        [DesignNames.LowSwitching, DesignNames.Balanced],
        "The design; balanced keeps every batch at equal shares. Default: low-switching."
    );

    protected override IEnumerable<Setting> StepSettings =>
        [
            DesignSettings.N with
            {
                Description = "The number of units in the experiment; with a frame, the number to enrol.",
            },
            ArmSettings.Names,
            .. BudgetSettings.All,
            Kind,
            Id,
            ColumnSettings.Covariates,
            OracleSettings.Oracle,
            .. DesignSettings.All,
            AssignCommand.AutoAdvance,
            .. StartingFiles.All,
            Secret,
        ];

    protected override LiveExperiment Open(Invocation run)
    {
        var settings = run.Settings;
        if (settings.Get(Store) == "-")
        {
            throw new InputException("A store is a file, and cannot go to standard output. Name a file.");
        }

        var design = BudgetSettings.AddTo(DesignSettings.Read(settings), settings);
        var arms = ArmSettings.Find(settings) ?? [];
        var chosen = new ExperimentSettings
        {
            N = SizeOf(settings, design),
            Arms = arms,
            Id = settings.Get(Id),
            Covariates = settings.Find(ColumnSettings.Covariates) ?? [],
            Categorical = settings.Find(ReaderSettings.Categorical) ?? [],
            Oracle = OracleSettings.One(run, ColumnSettings.HasCovariates(settings))?.Name,
            Design = settings.Find(Kind) == DesignNames.Balanced ? design with { Floor = 1.0 / (arms.Count > 0 ? arms.Count : ArmText.Unnamed.Count) } : design,
            AutoAdvance = settings.IsOn(AssignCommand.AutoAdvance),
        };
        return LiveExperiment.Create(settings.Get(Store), StartingFiles.AddTo(chosen, run), run.Oracles, settings.Find(Secret), run.Context);
    }

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        var (settings, status) = (experiment.Settings, experiment.Status());
        run.Settings.Resolve(DesignSettings.N, settings.N);
        DesignSettings.Resolve(run.Settings, settings.Design);
        var learning = settings.Oracle is null ? "without covariates" : $"with {settings.Oracle} on {string.Join(", ", settings.Covariates)}";
        var units = status.Candidates is { } candidates ? $"about {settings.N} of {candidates} candidates" : $"{settings.N} units";
        return new Outcome(
            new
            {
                settings.N,
                settings.Arms,
                settings.Design.BatchSizes,
                settings.Covariates,
                settings.Oracle,
                status.NextStep,
                experiment.Notices,
            },
            page =>
                page.Line($"Created {run.Settings.Get(Store)}: {units} in batches of {Figures.List(settings.Design.BatchSizes!)}, {learning}.")
                    .Lines(Terms(settings, status))
                    .Line($"Next: {status.NextStep}")
        )
        {
            Extra = status.Spent is null && settings.HistorySize is null
                ? null
                : new
                {
                    status.Candidates,
                    status.Budget,
                    settings.Design.Costs,
                    settings.HistorySize,
                },
        };
    }

    /// <summary>0 leaves it to the budget or the batch sizes, so a typed 0 must not pass for that.</summary>
    private static int SizeOf(Settings settings, DesignOptions design) =>
        !settings.IsGiven(DesignSettings.N) && design is not { BatchSizes: null, Budget: null } ? 0
        : settings.Get(DesignSettings.N) is not 0 and var n ? n
        : throw new InputException($"n must be at least 1, not 0. See {DesignSettings.N.Label}.");

    private static IEnumerable<string> Terms(ExperimentSettings settings, ExperimentStatus status)
    {
        if (ArmText.AreNamed(settings))
        {
            yield return $"The control is {SafeText.Quote(settings.Arms[0])}, against {string.Join(", ", settings.Arms.Skip(1).Select(arm => SafeText.Quote(arm)))}.";
        }

        if (settings.Design.Costs is { } costs)
        {
            yield return $"A unit costs {string.Join(", ", costs.Zip(settings.Arms, (cost, arm) => $"{Figures.Money(cost)} in arm {SafeText.Quote(arm)}"))}.";
        }

        if (status.Budget is { } budget)
        {
            yield return $"The budget is {Figures.Money(budget)}, and is never exceeded.";
        }

        if (settings.HistorySize is { } rows)
        {
            yield return $"It starts from {rows} rows of history.";
        }
    }
}
