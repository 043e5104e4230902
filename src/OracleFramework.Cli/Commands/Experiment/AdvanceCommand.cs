using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class AdvanceCommand()
    : ExperimentCommand("advance", "Open the next batch, with a policy learned from the outcomes that are in.", "trial.db")
{
    private static readonly Setting<string> Oracle = new(
        "oracle",
        "ORACLE",
        "Learn this one policy with another oracle, as when the experiment's own fails.",
        ValueKind.Oracle
    );

    protected override IEnumerable<Setting> StepSettings => [Oracle];

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        var result = experiment.Advance(run.Settings.Find(Oracle), run.Context);
        var hasFrame = experiment.Settings.Design.FrameSize is not null;
        var opened = hasFrame ? $"to enrol about {result.PlacesLeft} units" : $"with {result.PlacesLeft} places";
        var standing =
            !hasFrame ? $"with {result.PlacesLeft} place(s) left"
            : result.PlacesLeft > 0 ? "and is yet to be enrolled"
            : "and is enrolled";
        return new Outcome(result, page =>
            page.Lines(
                result.Advanced
                    ? [$"Opened batch {result.Batch} {opened}, from {result.OutcomesUsed} outcome(s).", .. PolicyText.Of(result.Notes, page)]
                    : [$"Nothing to do: batch {result.Batch} is the open batch, {standing}."]
            )
        );
    }
}
