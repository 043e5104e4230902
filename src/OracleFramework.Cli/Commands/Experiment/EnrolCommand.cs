using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class EnrolCommand()
    : ExperimentCommand(
        "enrol",
        "Choose whom to enrol of a frame's open batch, and their arms. Repeating it gives the same answer.",
        "trial.db --out batch1.csv"
    )
{
    protected override IEnumerable<Setting> StepSettings => [AnswerFile.Out];

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        var result = experiment.Enrol(run.Context);
        var (rows, path) = (result.Assignments.Count, AnswerFile.Write(run, experiment.Settings, result.Assignments));
        var chosen = $"{rows} of batch {result.Batch}'s {result.Candidates} candidates";
        return new Outcome(
            new
            {
                Rows = rows,
                result.New,
                Repeated = rows - result.New,
                result.Batch,
                result.Candidates,
                result.Cost,
                result.BudgetLeft,
            },
            page =>
                page.Line($"{(result.New > 0 ? "Enrolled" : "Repeated the earlier answer:")} {chosen}; wrote {path}.")
                    .Line($"They cost {Figures.Money(result.Cost)}, which leaves {Figures.Money(result.BudgetLeft)} of the budget.")
        )
        {
            Extra = AnswerFile.Fields(experiment.Settings, result.Assignments, path),
        };
    }
}
