using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Planning;

namespace OracleFramework.Cli.Commands;

internal sealed class PlanCommand()
    : CliCommand(
        "plan",
        "Work out from a pilot how many units each design needs.",
        "samples/data/trial.csv --treatment arm --outcome outcome --covariates x1,x2 --propensity propensity --effect 0.2 --power 0.9 --out design.json"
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

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ColumnSettings.Data with
            {
                Placeholder = "PILOT",
            },
            .. ColumnSettings.Trial,
            Effect,
            Power,
            HalfWidth,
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
        var oracle = OracleSettings.One(run, ColumnSettings.HasCovariates(settings));
        var options = new PlanOptions
        {
            Effect = settings.Find(Effect),
            Power = settings.Get(Power),
            HalfWidth = settings.Find(HalfWidth),
            Level = settings.Get(DesignSettings.Level),
            Design = DesignSettings.Read(settings),
        };
        var plan = Planner.Plan(ColumnSettings.ReadTrial(run).Data, oracle, options, run.Context);

        var chosen = new Settings(this, [], []);
        chosen.Resolve(DesignSettings.N, plan.Design.N);
        DesignSettings.Resolve(chosen, plan.Design.Options);
        chosen.Resolve(OracleSettings.Oracle, plan.Design.HasCovariates ? oracle!.Name : null);
        Setting[] columns = [ColumnSettings.Covariates, ReaderSettings.Categorical];
        Array.ForEach(columns, setting => chosen.Resolve(setting, plan.Design.HasCovariates ? settings.Items(setting) : null));
        var configuration = chosen.ToJson([DesignSettings.N, .. DesignSettings.All, OracleSettings.Oracle, .. columns]);
        var path = settings.Find(Out);
        if (path is not null)
        {
            AtomicFile.WriteText(path, JsonText.Of(configuration));
        }

        return new Outcome(plan, page =>
            Describe(page, plan).Line(path is null ? $"Configuration: {configuration.ToJsonString()}" : $"Wrote the configuration to {path}.")
        )
        {
            Extra = new { Configuration = configuration },
        };
    }

    private static TextPage Describe(TextPage page, PlanResult plan) =>
        page.Line($"The goal needs a standard error of {Figures.Number(plan.TargetStandardError)}. The pilot has {plan.PilotRows} rows.")
            .Table(
                plan.Results,
                ("design", r => r.Design),
                ("oracle", r => r.Oracle),
                (">n", r => Figures.Count(r.N)),
                (">95% interval", r => $"{r.NLower:0} to {r.NUpper:0}"),
                ("batch sizes", r => Figures.List(r.BatchSizes)),
                (">saved against unadjusted", r => StudyText.Saved(r.AgainstUnadjusted))
            )
            .Line(plan.Recommendation);
}
