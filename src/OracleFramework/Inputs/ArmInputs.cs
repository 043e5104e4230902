using static System.FormattableString;

namespace OracleFramework;

/// <summary>Checks and reads a trial's arms and their probabilities, in either of their two public forms.</summary>
internal static class ArmInputs
{
    // Half a unit in the third decimal, as in three times 0.333.
    private const double RoundingPerArm = 0.0005;

    private const double RoundOff = 1e-12;

    private static readonly string[] ProbabilitySettings = [nameof(TrialData.ArmProbabilities), nameof(TrialData.Propensities)];

    public static int Count(TrialData trial) => trial.ArmNames.Count > 0 ? trial.ArmNames.Count : Arm.Two;

    public static void Validate(TrialData trial)
    {
        var count = Count(trial);
        var fault = trial switch
        {
            { Treated.IsEmpty: false, Arms.IsEmpty: false } => "Give each unit's arm as Treated or as Arms, not both.",
            _ when count is < Arm.Two or > Arm.Most => $"A trial has 2 to {Arm.Most} arms, not {count}.",
            _ when trial.ArmNames.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated => $"Two arms are named '{repeated}'.",
            { Treated.IsEmpty: false } when count > Arm.Two => $"Treated tells only two arms apart. Give Arms for these {count}.",
            { Propensities.IsEmpty: false, ArmProbabilities.Count: > 0 } => "Give Propensities or ArmProbabilities, not both.",
            { Propensities.IsEmpty: false } when count > Arm.Two => $"One propensity cannot describe {count} arms. Give ArmProbabilities.",
            { ArmProbabilities.Count: > 0 and var given } when given != count => $"The trial has {count} arms but probabilities for {given}; give them for each.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        RequireProbabilities(trial.Propensities.Span, "The propensity");
        foreach (var (arm, column) in trial.ArmProbabilities.Index())
        {
            RequireProbabilities(column.Span, $"The probability of arm '{Arm.Label(arm, trial.ArmNames)}'");
        }
    }

    public static int[] Arms(TrialData trial)
    {
        var arms = trial.Arms.IsEmpty ? Array.ConvertAll(trial.Treated.ToArray(), Arm.Of) : trial.Arms.ToArray();
        var count = Count(trial);
        for (var row = 0; row < arms.Length; row++)
        {
            if (!trial.Enrolled.IsEmpty && !trial.Enrolled.Span[row])
            {
                arms[row] = Arm.NotEnrolled;
            }
            else if (arms[row] < 0 || arms[row] >= count)
            {
                throw new InputException($"The arm is {arms[row]} in row {row + 1}; it must be from 0 to {count - 1}, its position in ArmNames.");
            }
        }

        return arms;
    }

    /// <summary>Each arm's probability given enrolment; null if they are unknown. Those that were rounded are scaled to a sum of 1.</summary>
    public static ArmColumns? Probabilities(TrialData trial)
    {
        if (trial.ArmProbabilities.Count == 0)
        {
            return trial.Propensities.IsEmpty ? null : ArmColumns.FromPropensities(trial.Propensities.ToArray());
        }

        var probabilities = ArmColumns.Of(trial.ArmProbabilities.Count, arm => trial.ArmProbabilities[arm].ToArray());
        var sums = probabilities.RowSums();
        if (Array.FindIndex(sums, sum => Math.Abs(sum - 1) > RoundingPerArm * probabilities.Arms) is var row and >= 0)
        {
            throw new InputException(Invariant($"The arms' probabilities sum to {sums[row]:0.####} in row {row + 1}; they must sum to 1, to three decimals each."))
            {
                Settings = ProbabilitySettings,
            };
        }

        return Array.Exists(sums, sum => Math.Abs(sum - 1) > RoundOff) ? probabilities.AsShares() : probabilities;
    }

    private static void RequireProbabilities(ReadOnlySpan<double> values, string subject)
    {
        for (var row = 0; row < values.Length; row++)
        {
            if (values[row] is not (> 0 and < 1))
            {
                throw new InputException(Invariant($"{subject} is {values[row]} in row {row + 1}; it must lie strictly between 0 and 1."));
            }
        }
    }
}
