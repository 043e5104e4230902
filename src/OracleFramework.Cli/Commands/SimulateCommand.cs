using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Cli.Studies;
using OracleFramework.Designs;
using OracleFramework.Simulation;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Commands;

internal sealed class SimulateCommand()
    : StudyCommand(
        "simulate",
        "Compare designs and oracles on a scenario against the variance bound.",
        "--scenario smooth-1d --oracle knn,kernel --n 500,2000,8000",
        "--scenario shared-noise --oracle knn --n 2000 --frame-size 20000 --replications 20",
        "--scenario skew-normal --design low-switching,balanced,neyman --preset paper --batch-sizes 60,1940"
    )
{
    private static readonly ListSetting<string> Designs = Setting.Texts(
        "design",
        $"The designs to compare: {string.Join(", ", DesignNames.Known)}. With a frame, the default gains targeted and unadjusted."
    ) with
    {
        Choices = DesignNames.Known,
        Default = new SimulationOptions().Designs,
    };

    private static readonly ListSetting<int> N = Setting.Integers(
        "n",
        "The experiment's size, or several. Default: what the batch sizes or the budget give, or 2000."
    );
    private static readonly Setting<int> Runs = Replications("Experiments for each design. Default: 200 if an oracle is fitted, else 10000.");
    private static readonly Setting<double> Alpha = Setting.Number(
        "alpha",
        "The mean rate in the theorem's order of excess variance. Default: the oracle's declared rate."
    );

    protected override IEnumerable<Setting> OwnSettings =>
        [
            OracleSettings.Scenario,
            Designs,
            OracleSettings.Oracles,
            N,
            ArmSettings.Names,
            .. DesignSettings.All,
            .. FrameSizeSettings.All,
            Runs,
            Alpha,
            DesignSettings.Level,
            .. ReportSettings.All,
            .. ScaleSettings.All,
        ];

    public override Study Prepare(Invocation run)
    {
        run.PrepareJson<SimulationResult>();
        var (settings, scenario) = (run.Settings, OracleSettings.FindScenario(run));
        var design = FrameSizeSettings.ReadDesign(settings) with { Arms = ArmSettings.Find(settings)?.Count };
        var study = new SimulationStudy(
            scenario,
            new SimulationOptions
            {
                Designs = settings.Get(Designs),
                Oracles = OracleSettings.Many(run, scenario.Dimension > 0),
                N = settings.Find(N),
                Design = design,
                HistorySize = settings.Find(FrameSizeSettings.HistorySize),
                Replications = settings.Find(Runs),
                Alpha = settings.Find(Alpha),
                Level = settings.Get(DesignSettings.Level),
                Seed = run.Context.Seed,
            }
        );

        // A β that was not given stays out, or a rerun would take it for the theorem's.
        var resolved = study.Designs[0].Options with { Beta = design.Beta };
        DesignSettings.Resolve(settings, study.Designs.Count == 1 ? resolved : resolved with { Batches = design.Batches, BatchSizes = null });
        settings.Resolve(N, study.Designs.Select(each => each.N));
        settings.Resolve(Runs, study.Replications);
        return study;
    }

    public override Outcome Summarize(IReadOnlyList<StudyShard> shards, Settings settings)
    {
        var result = SimulationStudy.Merge(shards);
        return new Outcome(result, page => SimulationText.Describe(page, result));
    }
}
