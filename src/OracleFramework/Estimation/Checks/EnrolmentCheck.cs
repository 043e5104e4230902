using static System.FormattableString;

namespace OracleFramework.Estimation;

/// <summary>Whether those enrolled follow the probabilities of enrolment. They do not when candidates are missing from the rows.</summary>
internal static class EnrolmentCheck
{
    // Past this no sound frame is in doubt, and the weights would scale the whole estimate wrongly.
    private const double RefusalLevel = 1e-6;

    private const string Advice = "Give a row for every candidate, enrolled or not, each with its real probability of enrolment.";

    public static IEnumerable<Notice> Of(Trial trial)
    {
        if (!trial.HasFrame)
        {
            return [];
        }

        var chances = Array.ConvertAll(trial.Probabilities!.RowSums(), sum => Math.Min(1, sum));
        var enrolled = Array.ConvertAll(trial.Arms.ToArray(), arm => arm != Arm.NotEnrolled);
        var count = new CountCheck(enrolled.AsSpan().Count(true), chances.Sum(), chances.Sum(chance => chance * (1 - chance)));
        string[] settings = [nameof(TrialData.Enrolment)];
        var counts = Invariant($"{count.Count} of {trial.Rows} rows are enrolled, where their probabilities predict {count.Expected:0}.");
        if (count.PValue < RefusalLevel)
        {
            throw new InputException($"{counts} {Advice}") { Settings = settings };
        }

        var pValue = Math.Min(count.PValue, new Association(enrolled, chances).OfTrend(chances));
        var message = $"Who is enrolled does not follow the probabilities of enrolment, so the result may be biased. {counts} {Advice}";
        return 2 * pValue < RandomizationChecks.AlarmLevel ? [new Notice("enrolment-mismatch", message) { Settings = settings }.With("pValue", pValue)] : [];
    }
}
