using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Experiments;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class StatusCommand()
    : ExperimentCommand("status", "Show progress, spending, pending outcomes, checks of the randomization and the next step.", "trial.db")
{
    private const int MostCorrectionsShown = 20;

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        var status = experiment.Status();
        return new Outcome(status, page => Describe(page, status)) { Extra = new { Experiment = experiment.Settings } };
    }

    public static IEnumerable<string> Spending(ExperimentStatus status) =>
        status switch
        {
            { Spent: { } spent, Budget: { } budget, BudgetLeft: { } left } =>
            [
                $"Spent {Setting.Format(spent)} of the budget of {Setting.Format(budget)}; {Setting.Format(left)} is left.",
            ],
            { Spent: { } spent } => [$"Spent {Setting.Format(spent)}."],
            _ => [],
        };

    private static void DescribeEnrolment(TextPage page, ExperimentStatus status)
    {
        if (status.Candidates is null)
        {
            return;
        }

        page.Table(
            status.Batches,
            (">batch", b => Count(b.Batch)),
            (">candidates", b => Count(b.Candidates!.Value)),
            (">enrolled", b => Count(b.Assigned)),
            (">spent", b => Setting.Format(b.Spent!)),
            (">chance of enrolment: min", b => Percent(b.Enrolment?.Min)),
            (">median", b => Percent(b.Enrolment?.Median)),
            (">max", b => Percent(b.Enrolment?.Max))
        );
        if (status.Batches.LastOrDefault(batch => batch.Assigned > 0) is { } latest)
        {
            EnrolmentText.Describe(page.Line($"Enrolment in batch {latest.Batch}:"), status.Favoured);
        }
    }

    private static void Describe(TextPage page, ExperimentStatus status)
    {
        var progress = status.Candidates is { } candidates ? $"of {candidates} candidates enrolled" : $"of {status.N} units assigned";
        page.Line($"{status.Assigned} {progress}; batch {status.Batch} of {status.Batches.Count} is open.")
            .Lines(Spending(status))
            .Line($"{status.Outcomes} outcome(s) in; {status.PendingTreated} treated and {status.PendingControl} control pending.")
            .Table(
                status.Batches,
                (">batch", b => Count(b.Batch)),
                (status.Candidates is null ? ">size" : ">planned", b => Count(b.Size)),
                (">assigned", b => Count(b.Assigned)),
                (">treated", b => Count(b.Treated)),
                (">outcomes", b => Count(b.Outcomes)),
                (">probability: min", b => Fixed(b.Propensity?.Min, 3)),
                (">median", b => Fixed(b.Propensity?.Median, 3)),
                (">max", b => Fixed(b.Propensity?.Max, 3))
            )
            .Lines(PolicyText.Of(status.Batches[status.Batch - 1].Notes, page).Select(note => $"Policy of batch {status.Batch}: {note}"))
            .Line(
                $"Arm check: {status.ArmCheck.Treated} treated, {Fixed(status.ArmCheck.Expected, 1)} expected from the logged probabilities (p-value {PValue(status.ArmCheck.PValue)})."
            );
        DescribeEnrolment(page, status);
        if (status.Balance.Count > 0)
        {
            page.Table(
                status.Balance,
                ("weighted balance", b => b.Level is null ? b.Covariate : $"{b.Covariate} = {b.Level}"),
                (">treated", b => Number(b.TreatedMean)),
                (">control", b => Number(b.ControlMean)),
                (">difference in sds", b => Fixed(b.StandardizedDifference, 3)),
                (">p-value", b => PValue(b.PValue))
            );
        }

        if (status.Corrections.Count > 0)
        {
            page.Table(
                    status.Corrections.TakeLast(MostCorrectionsShown),
                    ("corrected id", c => c.Id),
                    (">from", c => Setting.Format(c.OldValue)),
                    (">to", c => Setting.Format(c.NewValue)),
                    ("when", c => $"{c.Time:u}")
                )
                .Lines(
                    status.Corrections.Count > MostCorrectionsShown
                        ? [$"These are the latest of {status.Corrections.Count} corrections; --json lists all."]
                        : []
                );
        }

        var onlyOutcomesRemain = status.AllAssigned && !status.Complete;
        page.Line($"Next: {status.NextStep}{(onlyOutcomesRemain ? " See 'experiment estimate --final'." : "")}");
    }
}
