using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Cli.Studies;
using OracleFramework.Designs;
using OracleFramework.Replay;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Commands;

internal sealed class ReplayCommand()
    : StudyCommand(
        "replay",
        "Show what each design would have saved on a past trial.",
        "samples/data/trial.csv --treatment arm --outcome outcome --covariates x1,x2 --propensity propensity --oracle knn",
        "samples/data/trial.csv --treatment arm --outcome outcome --covariates x1,x2 --oracle knn --n 300 --frame-size 1000"
    )
{
    private static readonly ListSetting<string> Designs = Setting.Texts(
        "design",
        "The designs to replay: low-switching, neyman, adaptive-neyman. Balanced and unadjusted are always added, and with a frame targeted."
    ) with
    {
        Choices = [.. DesignNames.Known.Except([DesignNames.GeneralizedNeyman])],
        Default = new ReplayOptions().Designs,
    };

    private static readonly Setting<int> N = DesignSettings.N with
    {
        Description = "The size of each replayed experiment. Default, without a frame: the largest that the trial supports.",
    };
    private static readonly Setting<int> Reshuffles = Replications("Reshuffles of the trial.").WithDefault(new ReplayOptions().Replications);

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ColumnSettings.Data,
            .. ColumnSettings.Trial,
            Designs,
            OracleSettings.Oracles,
            N,
            .. DesignSettings.All,
            .. FrameSizeSettings.All,
            Reshuffles,
            ReportSettings.Report,
            .. ReaderSettings.All,
            .. ScaleSettings.All,
        ];

    public override Study Prepare(Invocation run)
    {
        var settings = run.Settings;
        var options = new ReplayOptions
        {
            Design = FrameSizeSettings.ReadDesign(settings),
            Designs = settings.Get(Designs),
            Oracles = OracleSettings.Many(run, ColumnSettings.HasCovariates(settings)),
            N = settings.Find(N),
            HistorySize = settings.Find(FrameSizeSettings.HistorySize),
            Replications = settings.Get(Reshuffles),
            Seed = run.Context.Seed,
        };
        var study = new ReplayStudy(ColumnSettings.ReadTrial(run).Data, options);
        DesignSettings.Resolve(settings, study.Design.Options);
        settings.Resolve(N, study.Design.N);
        return study;
    }

    public override Outcome Summarize(IReadOnlyList<StudyShard> shards, Settings settings)
    {
        var result = ReplayStudy.Merge(shards);
        return new Outcome(result, page => StudyText.Describe(page, result));
    }
}
