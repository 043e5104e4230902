using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Planning;
using OracleFramework.Rates;
using OracleFramework.Replay;
using OracleFramework.Reports.Layout;
using OracleFramework.Reports.Pages;
using OracleFramework.Simulation;

namespace OracleFramework.Reports;

/// <summary>A result laid out for a reader: the finding in words, then warnings, charts, tables and settings.</summary>
public sealed class Report
{
    private readonly Page _page;
    private readonly ReportOptions _options;

    private Report(ReportOptions? options, Func<ReportOptions, Page> build)
    {
        _options = options ?? new ReportOptions();
        _page = build(_options);
    }

    /// <summary>The finding, as plain text.</summary>
    public string Finding => string.Join(' ', _page.Finding);

    /// <summary>Compares oracles by their learning curves and rates.</summary>
    public static Report ForRates(RateResult result, ReportOptions? options = null) => new(options, new RatePage(result).Build);

    /// <summary>Compares simulated designs with the bound.</summary>
    public static Report ForSimulation(SimulationResult result, ReportOptions? options = null) => new(options, new SimulationPage(result).Build);

    /// <summary>Shows a model over the rows that it was trained on. The page holds up to 500 of them as dots, chosen by the task's seed.</summary>
    public static Report ForFit(FittedOracle model, OracleTask training, ReportOptions? options = null) =>
        new(options, given => FitPage.Build(model, training, given));

    /// <summary>Shows an effect with its arms and subgroups, or the effects of several arms and outcomes side by side.</summary>
    public static Report ForEstimate(EffectEstimate effect, ReportOptions? options = null) =>
        new(options, given => new EstimatePage(effect, given, effect.AlwaysValid).Build());

    /// <summary>Shows a live experiment's effect and allocation.</summary>
    /// <param name="effect">The estimate from the outcomes that are in.</param>
    /// <param name="interim">The always-valid interval, which replaces the estimate's own. Null only if the experiment is complete.</param>
    /// <param name="batches">Every planned batch, in order.</param>
    /// <param name="options">What else to show.</param>
    public static Report ForExperiment(
        EffectEstimate effect,
        AlwaysValidInterval? interim,
        IReadOnlyList<BatchAllocation> batches,
        ReportOptions? options = null
    ) => new(options, given => ExperimentPage.Build(effect, interim ?? effect.AlwaysValid, batches, given));

    /// <summary>Shows what each design would have saved on a past trial.</summary>
    public static Report ForReplay(ReplayResult result, ReportOptions? options = null) => new(options, given => ReplayPage.Build(result, given));

    /// <summary>Shows the units that each design needs.</summary>
    public static Report ForPlan(PlanResult result, ReportOptions? options = null) => new(options, given => PlanPage.Build(result, given));

    /// <summary>The whole report as one page, with no script and no outside resource. Save it as UTF-8.</summary>
    public string ToHtml() => HtmlPage.Render(_page, _options);

    /// <summary>The first chart as an image of its own, which follows the reader's light or dark theme. Save it as UTF-8.</summary>
    public string ToSvg() => SvgPage.Render(_page);
}
