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
                $"Spent {Money(spent)} of the budget of {Money(budget)}; {Money(left)} is left.",
            ],
            { Spent: { } spent } => [$"Spent {Money(spent)}."],
            _ => [],
        };

    private static (string, Func<T, string>)[] Spread<T>(Func<T, ProbabilitySpread?> of) =>
        [
            (">probability: min", row => Fixed(of(row)?.Min, 3)),
            (">median", row => Fixed(of(row)?.Median, 3)),
            (">max", row => Fixed(of(row)?.Max, 3)),
        ];

    private static void DescribeBatches(TextPage page, ExperimentStatus status)
    {
        page.Table(
            status.Batches,
            [
                (">batch", b => Count(b.Batch)),
                (status.Candidates is null ? ">size" : ">planned", b => Count(b.Size)),
                (">assigned", b => Count(b.Assigned)),
                (">treated", b => Count(b.Treated)),
                (">outcomes", b => Count(b.Outcomes)),
                .. status.Arms is null ? Spread<BatchStatus>(b => b.Propensity) : [],
            ]
        );
        if (status is { Arms: not null, Assigned: > 0 })
        {
            page.Table(
                status.Batches.Where(batch => batch.Assigned > 0).SelectMany(batch => batch.Arms!, (batch, arm) => (batch.Batch, Own: arm)),
                [
                    (">batch", a => Count(a.Batch)),
                    ("arm", a => a.Own.Arm),
                    (">assigned", a => Count(a.Own.Assigned)),
                    .. Spread<(int Batch, ArmStatus Own)>(a => a.Own.Probability),
                ]
            );
        }
    }

    private static void DescribeArmCheck(TextPage page, ExperimentStatus status)
    {
        if (status.Arms is null)
        {
            var check = status.ArmCheck;
            page.Line($"Arm check: {check.Treated} treated, {Fixed(check.Expected, 1)} expected from the logged probabilities (p-value {PValue(check.PValue)}).");
            return;
        }

        page.Table(
            status.Arms,
            ("arm check", a => a.Arm),
            (">assigned", a => Count(a.Assigned)),
            (">expected", a => Fixed(a.Expected, 1)),
            (">p-value", a => PValue(a.PValue)),
            (">pending", a => Count(a.Pending))
        );
    }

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
            (">spent", b => Money(b.Spent!.Value)),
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
            .Line($"{status.Outcomes} outcome(s) in; {status.PendingTreated} treated and {status.PendingControl} control pending.");
        DescribeBatches(page, status);
        page.Lines(PolicyText.Of(status.Batches[status.Batch - 1].Notes, page).Select(note => $"Policy of batch {status.Batch}: {note}"));
        DescribeArmCheck(page, status);
        DescribeEnrolment(page, status);
        if (status.Balance.Count > 0)
        {
            page.Table(
                status.Balance,
                ("weighted balance", b => b.Level is null ? b.Covariate : $"{b.Covariate} = {b.Level}"),
                (status.Arms is null ? ">treated" : ">other arms", b => Number(b.TreatedMean)),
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
