using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Experiments;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class LiveEstimateCommand()
    : ExperimentCommand(
        "estimate",
        "Estimate the effect: final when complete, and before that with an always-valid interval.",
        "trial.db",
        "trial.db --final"
    )
{
    private static readonly Setting<bool> Final = Setting.Switch(
        "final",
        "Give the final interval although outcomes are missing, because they will never come."
    );

    protected override IEnumerable<Setting> StepSettings => [Final, DesignSettings.Level, ReportSettings.Report];

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        var result = experiment.Estimate(run.Settings.IsOn(Final), run.Settings.Get(DesignSettings.Level), run.Context);
        var effect = result.Effect;
        run.Notices.AddRange(result.Notices);

        return new Outcome(effect, page => Describe(page, result))
        {
            Reported = (result, experiment.Settings),
            Extra = new
            {
                result.Interim,
                Planned = result.Status.N,
                result.Status.Assigned,
                result.Status.Batches,
                Experiment = experiment.Settings,
            },
        };
    }

    private static void Describe(TextPage page, ExperimentEstimate result)
    {
        var (effect, status) = (result.Effect, result.Status);
        if (result.Interim)
        {
            var planned = status.Candidates is null ? $"{status.N}" : $"the {status.Assigned} enrolled";
            page.Lines(Findings.Of(effect))
                .Paragraph($"Interim estimate from {result.N} of {planned} units; {effect.Method}.")
                .Table(
                    [result],
                    (">effect", r => Beside(r.Estimate, r.StandardError)),
                    ($">always-valid {Level(effect.Level)} interval", r => Interval(r.Lower, r.Upper, r.StandardError)),
                    (">always-valid p-value", r => PValue(r.PValue))
                )
                .Line($"Outcomes pending: {status.PendingTreated} treated, {status.PendingControl} control.");
        }
        else
        {
            EffectText.Describe(page.Line("Final estimate."), effect);
        }

        page.Lines(Findings.OfAllocation(effect)).Lines(StatusCommand.Spending(status));
    }
}
