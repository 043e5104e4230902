using System.Xml.Linq;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Planning;
using OracleFramework.Rates;
using OracleFramework.Replay;
using OracleFramework.Simulation;

namespace OracleFramework.Reports.Tests;

/// <summary>Small synthetic results of every kind, at any scale and with any name for what a user can name.</summary>
internal sealed class Examples(string name = "name", double scale = 1)
{
    public static TheoryData<string> Kinds => ["rates", "held-out rates", "simulate", "fit", "estimate", "experiment", "interim", "replay", "plan"];

    public static BatchAllocation[] Batches =>
        [
            new()
            {
                Size = 200,
                Treated = 100,
                Control = 100,
                LeastPropensity = 0.5,
                MeanPropensity = 0.5,
                MostPropensity = 0.5,
            },
            new()
            {
                Size = 400,
                Treated = 190,
                Control = 210,
                LeastPropensity = 0.15,
                MeanPropensity = 0.48,
                MostPropensity = 0.9,
            },
            new() { Size = 1400 },
        ];

    private ReportOptions Options =>
        new()
        {
            Subject = name,
            Outcome = name,
            Command = name,
            Settings = [new(name, name)],
            Warnings = [name],
        };

    private IOracle Named => Oracle("strata", name);

    public static IOracle Oracle(string spec, string? name = null) => new Renamed(OracleRegistry.Baselines.Create(spec), name ?? spec);

    public static XElement Parse(Report report) => XElement.Parse(report.ToHtml()["<!DOCTYPE html>".Length..], LoadOptions.PreserveWhitespace);

    public static IEnumerable<XElement> All(XElement root, string tag) => root.DescendantsAndSelf().Where(element => element.Name.LocalName == tag);

    public static RateResult MeasureRates(string scenario, params IOracle[] oracles) =>
        new RateStudy(
            Scenarios.Find(scenario),
            new RateOptions
            {
                Oracles = oracles,
                Sizes = [50, 100, 200, 400],
                Replications = 12,
            }
        ).Run();

    public static SimulationResult Simulate(string scenario, SimulationOptions options) =>
        new SimulationStudy(Scenarios.Find(scenario), options with { Replications = 20 }).Run();

    public static Report Fit(string oracle, Covariates covariates, double[] outcomes) =>
        Report.ForFit(Oracle(oracle).Train(covariates, outcomes), new OracleTask(covariates, outcomes));

    public TrialData Trial(string scenario = "smooth-1d", int n = 600)
    {
        var trial = Scenarios.Find(scenario).Generate(n, 0.5, 7).Trial;
        var kind = CovariateColumn.Text(
            "kind " + name,
            Enumerable
                .Range(0, n)
                .Select(row =>
                    row == 0 ? "alone"
                    : row % 3 == 0 ? null
                    : name + (row % 3)
                )
        );
        return trial with
        {
            Outcomes = trial.Outcomes.ToArray().Select(outcome => scale * outcome).ToArray(),
            Covariates = new Covariates(
                CovariateColumn.Numeric(name, trial.Covariates.Columns[0].Numbers.ToArray().Select(x => scale * x).ToArray()),
                kind
            ),
            Subgroups = kind,
        };
    }

    public Report Of(string kind)
    {
        var trial = Trial();
        EffectEstimate Effect() => EffectEstimator.Estimate(trial, Named);
        return kind switch
        {
            "rates" => Report.ForRates(MeasureRates("smooth-1d", Named, Oracle("linear")), Options),
            "held-out rates" => Report.ForRates(
                new RateStudy(
                    new RateData { Covariates = trial.Covariates, Outcomes = trial.Outcomes },
                    new RateOptions { Oracles = [Named, Oracle("linear")], Replications = 5 }
                ).Run(),
                Options
            ),
            "simulate" => Report.ForSimulation(
                Simulate(
                    "smooth-1d",
                    new()
                    {
                        Oracles = [Named],
                        N = [300, 600],
                        Designs = Designs.DesignNames.All,
                    }
                ),
                Options
            ),
            "fit" => Report.ForFit(Named.Train(trial.Covariates, trial.Outcomes), new OracleTask(trial.Covariates, trial.Outcomes), Options),
            "estimate" => Report.ForEstimate(Effect(), Options),
            "experiment" => Report.ForExperiment(Effect(), null, Batches[..2], Options),
            "interim" => Report.ForExperiment(Effect(), new AlwaysValidInterval(Effect(), 2000), Batches, Options),
            "replay" => Report.ForReplay(new ReplayStudy(trial, new ReplayOptions { Oracles = [Named], Replications = 4 }).Run(), Options),
            _ => Report.ForPlan(Planner.Plan(trial, Named, new PlanOptions { Effect = 0.3 * scale }), Options),
        };
    }

    private sealed class Renamed(IOracle oracle, string name) : IOracle
    {
        public string Name => name;

        public IOracleModel Fit(OracleTask task) => oracle.Fit(task);

        public ConvergenceRates? DeclaredRates(int dimension) => oracle.DeclaredRates(dimension);
    }
}
