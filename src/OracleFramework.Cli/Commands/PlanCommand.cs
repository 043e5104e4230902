using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Oracles;
using OracleFramework.Planning;

namespace OracleFramework.Cli.Commands;

internal sealed class PlanCommand()
    : CliCommand(
        "plan",
        "Work out how many units each design needs, from a pilot or from an sd or a rate.",
        "--baseline-rate 0.1 --effect 0.02 --out design.json",
        "samples/data/trial.csv --treatment arm --outcome outcome --covariates x1,x2 --propensity propensity --effect 0.2 --power 0.9 --out design.json",
        "samples/data/trial.csv --treatment arm --outcome outcome --covariates x1,x2 --propensity propensity --frame-size 20000 --costs 1,4 --budget 5000"
    )
{
    private static readonly Setting<double> Effect = Setting.Number("effect", "The effect to detect, in the outcome's units.") with
    {
        Displaces = ["half-width"],
    };
    private static readonly Setting<double> Power = Setting
        .Number("power", "The chance of detecting that effect.")
        .WithDefault(new PlanOptions().Power);
    private static readonly Setting<double> HalfWidth = Setting.Number(
        "half-width",
        "The half-width wanted of the interval, in place of an effect."
    ) with
    {
        Displaces = ["effect"],
    };
    private static readonly Setting<string> Out = Setting.Output(
        "out",
        "Write the recommended configuration, for 'oraclefx experiment init --config'."
    );

    private static IEnumerable<Setting> NeedPilot =>
        [
            .. ColumnSettings.Trial,
            FrameSizeSettings.FrameSize,
            PlanConfiguration.Frame,
            PlanConfiguration.PilotAsHistory,
            OracleSettings.Oracle,
            .. ReaderSettings.All,
        ];

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ColumnSettings.Data with
            {
                Placeholder = "PILOT",
            },
            .. AssumedSettings.All,
            .. ColumnSettings.Trial.Select(WithoutClusters),
            Effect,
            Power,
            HalfWidth,
            FrameSizeSettings.FrameSize with
            {
                Displaces = ["frame"],
            },
            PlanConfiguration.Frame,
            PlanConfiguration.PilotAsHistory,
            BudgetSettings.Costs,
            BudgetSettings.Budget with
            {
                Description = "The most to spend. Alone, it asks what effect that can detect; beside a goal, whether it is enough.",
            },
            DesignSettings.Level,
            OracleSettings.Oracle,
            .. DesignSettings.All.Except([DesignSettings.BatchSizes]),
            Out,
            ReportSettings.Report,
            .. ReaderSettings.All,
        ];

    public override Outcome Run(Invocation run)
    {
        var settings = run.Settings;
        var options = new PlanOptions
        {
            Effect = settings.Find(Effect),
            Power = settings.Get(Power),
            HalfWidth = settings.Find(HalfWidth),
            Level = settings.Get(DesignSettings.Level),
            Design = FrameSizeSettings.ReadDesign(settings),
            PilotAsHistory = settings.IsOn(PlanConfiguration.PilotAsHistory),
        };
        options = AssumedSettings.AddTo(options, settings);
        var hasPilot = AssumedSettings.HasPilot(settings, NeedPilot);
        PlanConfiguration.CheckHistory(settings);
        var oracle = OracleSettings.One(run, ColumnSettings.HasCovariates(settings));
        var pilot = hasPilot ? ColumnSettings.ReadTrial(run) : null;
        var plan = pilot is null ? Planner.Plan(options) : Planner.Plan(pilot.Data, oracle, options with { Frame = ReadFrame(run, pilot.Data) }, run.Context);

        var configuration = PlanConfiguration.Of(plan, settings, pilot);
        var path = settings.Find(Out);
        if (path is not null)
        {
            AtomicFile.WriteText(path, JsonText.Of(configuration));
        }

        var written = path is null ? $"Configuration: {configuration.ToJsonString()}" : $"Wrote the configuration to {path}.";
        return new Outcome(plan, page => PlanText.Describe(page, plan).Paragraph(written))
        {
            Extra = new { Configuration = configuration },
        };
    }

    /// <summary>Help does not speak of clusters. They are still read, so that they are refused with the reason.</summary>
    private static Setting WithoutClusters(Setting column) =>
        column == ColumnSettings.Cluster ? column with { IsHidden = true }
        : column == ColumnSettings.Id ? column with { Description = "The column of ids. A repeated id is refused." }
        : column;

    private static Covariates? ReadFrame(Invocation run, TrialData pilot)
    {
        CovariateSignature[] covariates = [.. (pilot.Covariates?.Columns ?? []).Select(column => new CovariateSignature(column.Name, column.IsText))];
        return !run.Settings.IsGiven(PlanConfiguration.Frame) ? null
            : covariates.Length > 0 ? Predictions.ReadRows(run, PlanConfiguration.Frame, covariates)
            : throw new InputException("A frame needs covariates, since only they tell its candidates apart.") { Settings = [nameof(pilot.Covariates)] };
    }
}
