using OracleFramework.Experiments.State;

namespace OracleFramework.Experiments.Steps;

/// <summary>Summarises progress.</summary>
internal static class Monitoring
{
    // Status is looked at often, so an alarm must be rare in a sound experiment.
    private const double AlarmLevel = 0.001;

    public static ExperimentStatus Status(Snapshot snapshot, TrialData trial)
    {
        var design = snapshot.Design;
        BatchStatus[] batches = [.. Enumerable.Range(1, design.BatchSizes.Count).Select(batch => Describe(snapshot, trial, batch))];
        var outcomes = batches.Sum(batch => batch.Outcomes);
        var pendingTreated = Enumerable.Range(0, trial.Rows).Count(row => trial.Treated.Span[row] && double.IsNaN(snapshot.Outcomes[row]));
        var status = new ExperimentStatus
        {
            N = design.N,
            Assigned = trial.Rows,
            Outcomes = outcomes,
            Batch = snapshot.Policies.Length,
            PlacesLeft = design.EndOf(snapshot.Policies.Length) - trial.Rows,
            PendingTreated = pendingTreated,
            PendingControl = trial.Rows - outcomes - pendingTreated,
            Batches = batches,
            ArmCheck = RandomizationChecks.Arms(trial, batches, exactCounts: !design.HasCovariates),
            Balance = [.. RandomizationChecks.Balance(trial)],
            Corrections = snapshot.Corrections,
        };
        return status with { NextStep = NextStep(status, snapshot.Settings.AutoAdvance), Warnings = [.. Alarms(status)] };
    }

    private static BatchStatus Describe(Snapshot snapshot, TrialData trial, int batch)
    {
        var rows = Math.Min(trial.Rows, snapshot.Design.EndOf(batch - 1))..Math.Min(trial.Rows, snapshot.Design.EndOf(batch));
        var propensities = trial.Propensities.Span[rows];
        return new BatchStatus
        {
            Batch = batch,
            Size = snapshot.Design.BatchSizes[batch - 1],
            Assigned = propensities.Length,
            Treated = trial.Treated.Span[rows].Count(true),
            Outcomes = propensities.Length - trial.Outcomes.Span[rows].Count(double.NaN),
            Propensity = propensities.IsEmpty ? null : new ProbabilitySpread(propensities),
            Notes = snapshot.Policies.ElementAtOrDefault(batch - 1)?.Notes ?? [],
        };
    }

    private static string NextStep(ExperimentStatus status, bool autoAdvance)
    {
        var pending = status.Assigned - status.Outcomes;
        var open = autoAdvance ? $"assign more units, which opens batch {status.Batch + 1}" : $"advance to batch {status.Batch + 1}";
        return status.Complete ? "Estimate the effect: the experiment is complete."
            : status.PlacesLeft > 0 ? $"Assign up to {status.PlacesLeft} more unit(s) to batch {status.Batch}."
            : status.Assigned == status.N ? $"Record the {pending} pending outcome(s), or estimate with --final if they will never come."
            : pending > 0 ? $"Record any of the {pending} pending outcome(s) that you have, then {open}."
            : $"Batch {status.Batch} is full: {open}.";
    }

    private static IEnumerable<string> Alarms(ExperimentStatus status)
    {
        if (status.ArmCheck is { PValue: < AlarmLevel } arms)
        {
            yield return FormattableString.Invariant(
                $"{arms.Treated} units are treated where the logged probabilities predict {arms.Expected:0.#}. Chance does that less than once in 1,000 checks."
            );
        }

        foreach (var balance in status.Balance.Where(balance => balance.PValue * status.Balance.Count < AlarmLevel))
        {
            var subject = UserText.Show(balance.Covariate) + (balance.Level is null ? "" : $" = {UserText.Show(balance.Level)}");
            yield return $"Covariate {subject} differs between the arms by more than chance explains. Check that nobody who enrols units can predict their arms.";
        }
    }
}
