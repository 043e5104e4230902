using System.Text;
using OracleFramework.Cli.Commands.Experiment;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Files;
using OracleFramework.Data;
using OracleFramework.Estimation;
using OracleFramework.Experiments;
using OracleFramework.Oracles;
using OracleFramework.Planning;
using OracleFramework.Rates;
using OracleFramework.Replay;
using OracleFramework.Reports;
using OracleFramework.Simulation;

namespace OracleFramework.Cli.Output;

/// <summary>Writes --report and --chart. No other class names a type of the reports' assembly, so it loads only when one is asked for.</summary>
internal static class ReportFiles
{
    public static void Write(Outcome outcome, Settings settings, string[] warnings, Invocation run)
    {
        // A shard or a Slurm submission has no result yet; its merge writes the files.
        if (Build(outcome.Reported ?? outcome.Result, OptionsOf(settings, warnings)) is { } report)
        {
            Save(ReportSettings.Report, report.ToHtml, run);
            Save(ReportSettings.Chart, report.ToSvg, run);
        }
    }

    private static Report? Build(object result, ReportOptions options) =>
        result switch
        {
            RateResult rates => Report.ForRates(rates, options),
            SimulationResult simulation => Report.ForSimulation(simulation, options),
            ReplayResult replay => Report.ForReplay(replay, options),
            PlanResult plan => Report.ForPlan(plan, options),
            (EffectEstimate effect, TrialFile file) => Report.ForEstimate(
                effect,
                options with
                {
                    TreatedLabel = file.TreatedLabel,
                    ControlLabel = file.ControlLabel,
                }
            ),
            (FittedOracle model, OracleTask training) => Report.ForFit(model, training, options),
            (ExperimentEstimate estimate, ExperimentSettings settings) => ForExperiment(estimate, settings, options),
            _ => null,
        };

    private static Report ForExperiment(ExperimentEstimate estimate, ExperimentSettings settings, ReportOptions options)
    {
        BatchAllocation[] batches =
        [
            .. estimate.Status.Batches.Select(batch => new BatchAllocation
            {
                Size = batch.Size,
                Treated = batch.Treated,
                Control = batch.Assigned - batch.Treated,
                LeastPropensity = batch.Propensity?.Min,
                MeanPropensity = batch.Propensity?.Mean,
                MostPropensity = batch.Propensity?.Max,
                Arms = [.. batch.Arms?.Select(AllocationOf) ?? []],
                Candidates = batch.Candidates,
                Cost = batch.Spent,
            }),
        ];
        KeyValuePair<string, string>[] design =
        [
            new("n", Setting.Format(settings.N)),
            new("covariates", string.Join(", ", settings.Covariates)),
            new("oracle", settings.Oracle ?? ""),
            new("preset", settings.Design.Preset),
        ];
        return Report.ForExperiment(
            estimate.Effect,
            estimate.Effect.AlwaysValid,
            batches,
            options with
            {
                Settings = [.. options.Settings, .. design],
                TreatedLabel = ArmText.AreNamed(settings) ? settings.Arms[1] : null,
                ControlLabel = ArmText.AreNamed(settings) ? settings.Arms[0] : null,
            }
        );
    }

    private static ArmAllocation AllocationOf(ArmStatus arm) =>
        new()
        {
            Arm = arm.Arm,
            Units = arm.Assigned,
            Probability = arm.Probability is { } spread ? (spread.Min, spread.Mean, spread.Max) : null,
        };

    private static ReportOptions OptionsOf(Settings settings, string[] warnings)
    {
        KeyValuePair<string, string>[] used =
        [
            .. from setting in settings.Command.AllSettings
            let items = settings.Items(setting)
            where setting.IsRecorded && items is { Length: > 0 }
            select KeyValuePair.Create(setting.Name, string.Join(", ", items.Select(Setting.Format))),
        ];
        var input = settings.Command.AllSettings.Where(setting => setting.IsPositional).Select(settings.Items).FirstOrDefault();
        return new ReportOptions
        {
            Subject = input is [string path] ? (path == "-" ? "standard input" : Path.GetFileName(path)) : null,
            Outcome = settings.Find(ColumnSettings.Outcome),
            Command = settings.RerunCommand(),
            Settings = used,
            Warnings = warnings,
        };
    }

    private static void Save(Setting<string> setting, Func<string> render, Invocation run)
    {
        if (run.Settings.Find(setting) is not { } path)
        {
            return;
        }

        run.Context.Cancellation.ThrowIfCancellationRequested();
        if (OutputPaths.IsStandardOutput(path))
        {
            run.Terminal.Output.Write(Encoding.UTF8.GetBytes(render()));
        }
        else
        {
            AtomicFile.WriteText(path, render());
        }
    }
}
