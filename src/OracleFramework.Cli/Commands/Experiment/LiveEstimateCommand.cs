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

        // No one comparison stands for the rest, so of several none has its figures at the top.
        object figures = ArmText.AreSeveral(experiment.Settings) ? new { effect.Level, effect.Comparisons, effect.Candidates, effect.Enrolled, effect.Favoured } : effect;
        return new Outcome(figures, page => Describe(page, result, experiment.Settings.Arms))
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

    private static void Describe(TextPage page, ExperimentEstimate result, IReadOnlyList<string> arms)
    {
        var (effect, status) = (result.Effect, result.Status);
        var planned = status.Candidates is null ? $"{status.N}" : $"the {status.Assigned} enrolled";
        var opening = $"Interim estimate from {result.N} of {planned} units";
        if (result.Interim && effect.Comparisons.Count == 1)
        {
            page.Lines(Findings.Of(effect))
                .Paragraph($"{opening}; {effect.Method}.")
                .Table(
                    [result],
                    (">effect", r => Beside(r.Estimate, r.StandardError)),
                    ($">always-valid {Level(effect.Level)} interval", r => Interval(r.Lower, r.Upper, r.StandardError)),
                    (">always-valid p-value", r => PValue(r.PValue))
                )
                .Line($"Outcomes pending: {status.PendingTreated} treated, {status.PendingControl} control.");
        }
        else if (result.Interim)
        {
            EffectText.Describe(page, effect);
            page.Line($"{opening}.");
        }
        else
        {
            EffectText.Describe(page.Line("Final estimate."), effect, treatedLabel: arms[1], controlLabel: arms[0]);
        }

        page.Lines(Findings.OfAllocation(effect)).Lines(StatusCommand.Spending(status));
    }
}
