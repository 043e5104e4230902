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

    private bool HasSeveralArms => _snapshot.Design.Arms > ArmForms.Two;

    public ExperimentStatus Status()
    {
        var (snapshot, design, trial) = (_snapshot, _snapshot.Design, TreatedAsOneArm());
        BatchStatus[] batches = [.. Enumerable.Range(1, design.BatchSizes.Count).Select(batch => Describe(trial, batch))];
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
            Arms = ArmsIn(..)?.Select((status, arm) => status with { PValue = Check.OfArm(arm).PValue }).ToArray(),
            Candidates = design.Options.FrameSize,
            Budget = Accounts.BudgetOf(design),
            Spent = Accounts.AreKept(design) ? Accounts.CostOf(design, snapshot.Units.Span) : null,
            Favoured = snapshot.Frame is null ? null : Targeting.Of(Places),
            Batches = batches,
            ArmCheck = CheckOfTreated(trial),
            Balance = [.. BalanceTable.Of(trial)],
            Corrections = snapshot.Corrections,
            Notices = Check.Notices,
        };
        return status with { NextStep = NextStep(status, snapshot.Settings.AutoAdvance) };
    }

    private TrialData TreatedAsOneArm() =>
        HasSeveralArms
            ? _units with
            {
                Arms = default,
                ArmNames = [],
                ArmProbabilities = [],
                Treated = _snapshot.Each(unit => unit.Arm != ArmForms.Control),
                Propensities = _snapshot.Each(unit => unit.Propensity),
            }
            : _units;

    /// <summary>Several arms together have whoever the control has not.</summary>
    private ArmCheck CheckOfTreated(TrialData trial)
    {
        var (expected, sd, pValue) = Check.OfArm(HasSeveralArms ? ArmForms.Control : ArmForms.Treated);
        return new ArmCheck
        {
            Treated = trial.Treated.Span.Count(true),
            Expected = HasSeveralArms ? trial.Rows - expected : expected,
            Sd = sd,
            PValue = pValue,
        };
    }

    private ArmStatus[]? ArmsIn(Range rows)
    {
        ArmStatus StatusOf(string name, int arm)
        {
            var (start, count) = rows.GetOffsetAndLength(_units.Rows);
            var spread = count == 0 ? null : new ProbabilitySpread(_units.ArmProbabilities[arm].Span[rows]);
            return new ArmStatus
            {
                Arm = name,
                Assigned = _units.Arms.Span[rows].Count(arm),
                Pending = Enumerable.Range(start, count).Count(row => _units.Arms.Span[row] == arm && double.IsNaN(_snapshot.Outcomes[row])),
                Probability = spread,
                Expected = count * spread?.Mean ?? 0,
            };
        }

        return HasSeveralArms ? [.. _snapshot.Settings.Arms.Select(StatusOf)] : null;
    }

    private BatchStatus Describe(TrialData trial, int batch)
    {
        var (snapshot, design, places) = (_snapshot, _snapshot.Design, _snapshot.Design.PlacesOf(batch));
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
            Arms = ArmsIn(rows),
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
