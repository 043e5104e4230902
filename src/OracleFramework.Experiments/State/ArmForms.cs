namespace OracleFramework.Experiments.State;

/// <summary>A <see cref="TrialData"/> holds two arms as marks and propensities, and more as numbers and a column for each. This hides the difference.</summary>
internal static class ArmForms
{
    public const int NotEnrolled = -1;
    public const int Control = 0;
    public const int Treated = 1;
    public const int Two = 2;

    public static TrialData WithArms(this TrialData trial, IReadOnlyList<string> names, int[] arms, Func<int, ReadOnlyMemory<double>> probabilitiesOf) =>
        names.Count == Two
            ? trial with { ArmNames = names, Treated = Array.ConvertAll(arms, arm => arm == Treated), Propensities = probabilitiesOf(Treated) }
            : trial with { ArmNames = names, Arms = arms, ArmProbabilities = [.. Enumerable.Range(0, names.Count).Select(probabilitiesOf)] };

    public static int ArmAt(this TrialData trial, int row) =>
        !trial.Enrolled.IsEmpty && !trial.Enrolled.Span[row] ? NotEnrolled
        : trial.Arms.IsEmpty ? Convert.ToInt32(trial.Treated.Span[row])
        : trial.Arms.Span[row];

    public static ReadOnlyMemory<double> ProbabilitiesOf(this TrialData trial, int arm) =>
        trial.ArmProbabilities.Count > 0 ? trial.ArmProbabilities[arm]
        : arm == Treated ? trial.Propensities
        : Array.ConvertAll(trial.Propensities.ToArray(), treated => 1 - treated);

    /// <summary>The answer for a row of these columns, one for each arm.</summary>
    public static Assignment Answer(string id, int arm, ReadOnlyMemory<double>[] probabilities, int row, int batch, int group)
    {
        if (probabilities.Length == Two)
        {
            return new Assignment(id, arm, probabilities[Treated].Span[row], batch, group);
        }

        var own = new double[probabilities.Length];
        for (var each = 0; each < own.Length; each++)
        {
            own[each] = probabilities[each].Span[row];
        }

        return new Assignment(id, arm, 1 - own[Control], batch, group) { Probabilities = own };
    }
}
