using static System.FormattableString;

namespace OracleFramework;

/// <summary>Checks the columns of a trial whose rows are a frame's candidates.</summary>
internal static class FrameColumns
{
    public static void Validate(TrialData trial)
    {
        var (fault, setting) = trial switch
        {
            _ when trial.Enrolment.IsEmpty != trial.Enrolled.IsEmpty =>
                ("Give both each candidate's probability of enrolment and whether it was enrolled, or neither.", nameof(trial.Enrolment)),
            { Enrolment.IsEmpty: true } => default((string?, string)),
            { Propensities.IsEmpty: true, ArmProbabilities.Count: 0 } =>
                ("Probabilities of enrolment need the propensity too: the chance of treatment once enrolled.", nameof(trial.Propensities)),
            { Blocks.IsEmpty: false } => ("Probabilities of enrolment cannot be combined with blocks.", nameof(trial.Blocks)),
            { Clusters.IsEmpty: false } => ("Probabilities of enrolment cannot be combined with clusters.", nameof(trial.Clusters)),
            _ => (Enumerable.Range(0, trial.Rows).Select(row => FaultIn(trial, row)).FirstOrDefault(found => found is not null), nameof(trial.Enrolment)),
        };
        if (fault is not null)
        {
            throw new InputException(fault) { Settings = [setting] };
        }
    }

    private static bool HasOutcome(TrialData trial, int row) =>
        !double.IsNaN(trial.Outcomes.Span[row]) || (trial.OtherOutcomes.Count > 0 && trial.OtherOutcomes.Any(column => !column.IsMissing(row)));

    private static string? FaultIn(TrialData trial, int row) =>
        (trial.Enrolment.Span[row], trial.Enrolled.Span[row]) switch
        {
            (not (> 0 and <= 1) and var chance, _) =>
                Invariant($"The probability of enrolment is {chance} in row {row + 1}; it must be above 0 and at most 1."),
            (1, false) => $"Row {row + 1} was sure to be enrolled, but has no arm. A candidate who declined keeps the arm, and lacks only the outcome.",
            (_, false) when HasOutcome(trial, row) => $"Row {row + 1} has an outcome, but was not enrolled. Give its arm, or no outcome.",
            _ => null,
        };
}
