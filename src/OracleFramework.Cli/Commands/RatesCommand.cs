using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Cli.Studies;
using OracleFramework.Rates;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Commands;

internal sealed class RatesCommand()
    : StudyCommand(
        "rates",
        "Measure how fast oracles learn the mean (alpha) and the sd (beta).",
        "--scenario smooth-1d --oracle knn,kernel,linear",
        "samples/data/trial.csv --outcome outcome --covariates x1,x2,arm --true-mean trueMean --true-sd trueSd --oracle knn"
    )
{
    private const string TreatedArm = "treated";
    private static readonly RateOptions Defaults = new() { Oracles = [] };
    private static readonly Setting<string> TrueMean = ColumnSettings.Column(
        "true-mean",
        "The column of true means. With --true-sd, errors are exact."
    );
    private static readonly Setting<string> TrueSd = ColumnSettings.Column("true-sd", "The column of true sds.");
    private static readonly Setting[] FileColumns = [.. ColumnSettings.Training, TrueMean, TrueSd];
    private static readonly Setting<string> Arm = Setting.Choice("arm", [TreatedArm, "control"], "The scenario's arm to learn. Default: treated.");
    private static readonly ListSetting<int> Sizes = Setting.Integers(
        "sizes",
        "The training sizes. Default: doubling from 64 to 4096, or what the file allows."
    );
    private static readonly Setting<int> Draws = Replications("Draws at each size. Default: 100 when the truth is known, else 30.");
    private static readonly Setting<double> Alpha = Setting.Number("alpha", "The mean rate to judge against. Default: each oracle's declared rate.");
    private static readonly Setting<double> Beta = Setting.Number("beta", "The sd rate to judge against. Default: each oracle's declared rate.");
    private static readonly Setting<int> N = Setting.Integer("n", "The experiment size for the implied schedule.").WithDefault(Defaults.N);
    private static readonly Setting<int> Batches = Setting
        .Integer("batches", "The number of batches in the implied schedule.")
        .WithDefault(Defaults.Batches);
    private static readonly Setting<bool> FailOnViolated = Setting.Switch("fail-on-violated", "After printing, exit with 1 if any rate is violated.");

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ColumnSettings.Data with
            {
                Displaces = [OracleSettings.Scenario.Name, Arm.Name],
            },
            OracleSettings.Scenario with
            {
                Displaces = [ColumnSettings.Data.Name, .. FileColumns.Select(setting => setting.Name)],
            },
            Arm,
            .. FileColumns,
            OracleSettings.Oracles,
            Sizes,
            Draws,
            Alpha,
            Beta,
            N,
            Batches,
            FailOnViolated,
            .. ReportSettings.All,
            .. ReaderSettings.All,
            .. ScaleSettings.All,
        ];

    public override Study Prepare(Invocation run)
    {
        var settings = run.Settings;
        var onFile = settings.IsGiven(ColumnSettings.Data);
        if (onFile == settings.IsGiven(OracleSettings.Scenario))
        {
            throw new InputException("rates needs either --scenario or a DATA file with --outcome and --covariates, and not both.");
        }

        if (Array.Find(onFile ? [Arm] : FileColumns, settings.IsGiven) is { } stray)
        {
            throw new InputException($"{stray.Label} applies only to {(onFile ? "a scenario" : "a DATA file")}. Leave it out.");
        }

        var options = new RateOptions
        {
            Oracles = OracleSettings.Many(run, hasCovariates: true),
            Sizes = settings.Find(Sizes),
            Replications = settings.Find(Draws),
            Alpha = settings.Find(Alpha),
            Beta = settings.Find(Beta),
            Treated = settings.Find(Arm) is null or TreatedArm,
            N = settings.Get(N),
            Batches = settings.Get(Batches),
            Seed = run.Context.Seed,
        };
        var study = onFile ? OnFile(run, options) : new RateStudy(OracleSettings.FindScenario(run), options);
        settings.Resolve(Arm, onFile ? null : settings.Find(Arm) ?? TreatedArm);
        settings.Resolve(Sizes, study.Sizes);
        settings.Resolve(Draws, study.Replications);
        return study;
    }

    public override Outcome Summarize(IReadOnlyList<StudyShard> shards, Settings settings)
    {
        var result = RateStudy.Merge(shards);
        return new Outcome(result, page => RateText.Describe(page, result))
        {
            ExitCode = result.AnyViolated && settings.IsOn(FailOnViolated) ? ExitCode.Failure : ExitCode.Success,
        };
    }

    private static RateStudy OnFile(Invocation run, RateOptions options)
    {
        string[] truth = run.Settings.IsGiven(TrueMean) || run.Settings.IsGiven(TrueSd) ? [run.Settings.Get(TrueMean), run.Settings.Get(TrueSd)] : [];
        var file = ColumnSettings.ReadTraining(run, truth);
        if (file.Covariates.Columns.Count == 0)
        {
            run.Notices.Add(new Notice("no-covariates", "No --covariates were named, so every oracle is just the sample mean and sd."));
        }

        var data = new RateData { Covariates = file.Covariates, Outcomes = file.Outcomes };
        return truth is [var mean, var sd]
            ? new RateStudy(data with { TrueMean = file.Numbers[mean], TrueSd = file.Numbers[sd] }, options)
            : new RateStudy(data, options with { Reference = run.Oracles.Create(OracleSettings.DefaultName) });
    }
}
