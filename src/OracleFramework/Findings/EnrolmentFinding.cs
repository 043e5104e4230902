using OracleFramework.Designs;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>Whom a frame's design favours, in words.</summary>
internal static class EnrolmentFinding
{
    // A handful of candidates would otherwise set the headline.
    private const double LeastShare = 0.01;

    public static IEnumerable<string> Of(IReadOnlyList<EnrolmentDriver>? favoured)
    {
        if (favoured is null)
        {
            yield break;
        }

        if (favoured.Count == 0)
        {
            yield return "No covariate clearly drives enrolment.";
            yield break;
        }

        var others = favoured.Count > 1 ? $" It also follows {Words.List(favoured.Skip(1).Select(driver => Words.Name(driver.Covariate)))}." : "";
        yield return Contrast(favoured[0]) + others;
        yield return "The effect is still that of the whole frame, but subgroups with quiet outcomes get fewer units, and so wider intervals.";
    }

    private static string Contrast(EnrolmentDriver driver)
    {
        EnrolmentBand[] common = [.. driver.Bands.Where(band => band.Share >= LeastShare)];
        var bands = common.Length > 1 ? common : driver.Bands;
        var (most, least) = (bands.MaxBy(band => band.Probability)!, bands.MinBy(band => band.Probability)!);
        var favoured = $"{Numbers.Percent(most.Probability)} where {Words.Name(driver.Covariate)} is {Words.Name(most.Label)}";
        var passedOver = $"{Numbers.Percent(least.Probability)} where it is {Words.Name(least.Label)}";
        return $"Enrolment favours the candidates whose outcomes look noisiest: the chance is {favoured}, and {passedOver}.";
    }
}
