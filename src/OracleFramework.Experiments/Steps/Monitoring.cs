using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Experiments.State;

namespace OracleFramework.Experiments.Steps;

/// <summary>Summarises progress. The checks and the table of balance are of the units that have an arm.</summary>
internal sealed class Monitoring
{
    private readonly Snapshot _snapshot;
    private readonly TrialData _units;

    public Monitoring(Snapshot snapshot)
    {
        (_snapshot, Places) = (snapshot, snapshot.Trial());
        _units = snapshot.Frame is null ? Places : snapshot.UnitTrial();
        Check = new DesignCheck(snapshot.Design, _units);
    }

    /// <summary>The snapshot's <see cref="Snapshot.Trial"/>.</summary>
    public TrialData Places { get; }

    public DesignCheck Check { get; }

    public ExperimentStatus Status()
    {
        var (snapshot, design, trial, check) = (_snapshot, _snapshot.Design, _units, Check);
        BatchStatus[] batches = [.. Enumerable.Range(1, design.BatchSizes.Count).Select(batch => Describe(snapshot, trial, batch))];
        var outcomes = batches.Sum(batch => batch.Outcomes);
        var pendingTreated = Enumerable.Range(0, trial.Rows).Count(row => trial.Treated.Span[row] && double.IsNaN(snapshot.Outcomes[row]));
        var status = new ExperimentStatus
        {
            N = design.N,
            Assigned = trial.Rows,
            AllAssigned = snapshot.Filled == design.PlacesOf(batches.Length).End.Value,
            Outcomes = outcomes,
            Batch = snapshot.Policies.Length,
            PlacesLeft = design.PlacesLeft(snapshot.Policies.Length, snapshot.Filled),
            PendingTreated = pendingTreated,
            PendingControl = trial.Rows - outcomes - pendingTreated,
            Candidates = design.Options.FrameSize,
            Budget = Accounts.BudgetOf(design),
            Spent = Accounts.AreKept(design) ? Accounts.CostOf(design, snapshot.Units.Span) : null,
            Favoured = snapshot.Frame is null ? null : Targeting.Of(Places),
            Batches = batches,
            ArmCheck = new ArmCheck
            {
                Treated = trial.Treated.Span.Count(true),
                Expected = check.Expected,
                Sd = check.Sd,
                PValue = check.PValue,
            },
            Balance = [.. BalanceTable.Of(trial)],
            Corrections = snapshot.Corrections,
            Notices = check.Notices,
        };
        return status with { NextStep = NextStep(status, snapshot.Settings.AutoAdvance) };
    }

    private static BatchStatus Describe(Snapshot snapshot, TrialData trial, int batch)
    {
        var (design, places) = (snapshot.Design, snapshot.Design.PlacesOf(batch));
        var rows = trial.Batches.Span.IndexOf(batch) is >= 0 and var first ? first..(trial.Batches.Span.LastIndexOf(batch) + 1) : 0..0;
        var propensities = trial.Propensities.Span[rows];
        return new BatchStatus
        {
            Batch = batch,
            Size = design.BatchSizes[batch - 1],
            Assigned = propensities.Length,
            Treated = trial.Treated.Span[rows].Count(true),
            Outcomes = propensities.Length - trial.Outcomes.Span[rows].Count(double.NaN),
            Propensity = propensities.IsEmpty ? null : new ProbabilitySpread(propensities),
            Candidates = snapshot.Frame is null ? null : places.End.Value - places.Start.Value,
            Enrolment = snapshot.Draws is { } draws && !propensities.IsEmpty ? new ProbabilitySpread(draws.Enrolment.Span[places]) : null,
            Spent = Accounts.AreKept(design) ? Accounts.CostOf(design, snapshot.Units.Span[rows]) : null,
            Notes = snapshot.Policies.ElementAtOrDefault(batch - 1)?.Notes ?? [],
        };
    }

    private static string NextStep(ExperimentStatus status, bool autoAdvance)
    {
        var pending = status.Assigned - status.Outcomes;
        var open = autoAdvance ? $"assign more units, which opens batch {status.Batch + 1}" : $"advance to batch {status.Batch + 1}";
        return status.Complete ? "Estimate the effect: the experiment is complete."
            : status is { PlacesLeft: > 0, Candidates: not null } ? $"Enrol batch {status.Batch}."
            : status.PlacesLeft > 0 ? $"Assign up to {status.PlacesLeft} more unit(s) to batch {status.Batch}."
            : status.AllAssigned ? $"Record the {pending} pending outcome(s), or ask for the final estimate if they will never come."
            : pending > 0 ? $"Record any of the {pending} pending outcome(s) that you have, then {open}."
            : $"Batch {status.Batch} is full: {open}.";
    }
}
