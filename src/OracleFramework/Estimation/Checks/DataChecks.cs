namespace OracleFramework.Estimation;

/// <summary>The checks that every use of a past trial makes: an estimate, a replay or a plan.</summary>
internal static class DataChecks
{
    /// <summary>Settles a trial's strata and response rates, and says what is assumed of it and what looks wrong.</summary>
    public static (Strata Strata, double[]? ResponseRates) Prepare(Trial given, bool prefersCounts, List<Notice> notices)
    {
        var strata = Settle(given, prefersCounts, notices);
        return (strata, Examine(strata.Trial, notices));
    }

    /// <summary>The quick first half of <see cref="Prepare"/>: the strata, and the checks of counts.</summary>
    public static Strata Settle(Trial given, bool prefersCounts, List<Notice> notices, DesignCheck? made = null)
    {
        var enrolled = given.Enrolled();
        notices.AddRange([
            .. EnrolmentCheck.Of(given),
            .. made?.Notices ?? RandomizationChecks.OfCounts(enrolled),
            .. PropensityCheck.Of(enrolled),
            .. LossChecks.OfCounts(enrolled),
            .. Strata.Assumption(given),
        ]);
        return Strata.Of(given, prefersCounts, notices);
    }

    /// <summary>The second half, which goes through every covariate: the response rates, and the checks of balance and repeats.</summary>
    public static double[]? Examine(Trial trial, List<Notice> notices, DesignCheck? made = null)
    {
        var (response, enrolled) = (ResponseModel.Of(trial), trial.Enrolled());
        notices.AddRange([
            .. response is null ? [] : LossChecks.OfCauses(enrolled, response),
            .. made is null ? RandomizationChecks.OfBalance(enrolled) : [],
            .. RepeatedRows.Of(enrolled),
        ]);
        return response?.Rates;
    }
}
