using OracleFramework.Rates;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>A rate study in words.</summary>
internal sealed class RateFinding(RateResult result)
{
    private const int MostOraclesInWords = 3;

    private static readonly (string Verdict, string Opening)[] Openings =
    [
        (Verdicts.Violated, "Clearly slower than the declared rate"),
        (Verdicts.Consistent, "Consistent with the declared rate"),
        (Verdicts.Inconclusive, "Inconclusive"),
    ];

    public IEnumerable<string> Sentences() => [.. RateTarget.Both.Select(Leader), .. Savings(), .. Speeds(), .. Judgements()];

    private static string Speed(RateTarget target, RateEstimate rate) =>
        rate.IsPowerLaw
            ? $"the {target.Name}'s rate {target.Symbol} is {RateTarget.Describe(rate)}"
            : $"no single rate fits the {target.Name}'s curve";

    private string Leader(RateTarget target)
    {
        var loss = RateTarget.LossName(result);
        var size = $"at {Numbers.Count(result.Results[0].Curve[^1].Size)} rows";
        OracleRates[] leaders = [.. result.Results.Where(oracle => !target.Rate(oracle).IsClearlyBehind).OrderBy(oracle => target.Rate(oracle).Rank)];
        var names = Words.List(leaders.Select(oracle => Words.Name(oracle.Oracle)));
        return leaders.Length > 1 ? $"For the {target.Name} there is no clear winner: {size}, {names} are too close to call."
            : result.Results.Count > 1 ? $"For the {target.Name}, {names} has the lowest {loss} {size}."
            : $"For the {target.Name}, the {loss} of {names} is {Numbers.Significant(target.Rate(leaders[0]).LargestSizeLoss)} {size}.";
    }

    private IEnumerable<string> Savings()
    {
        var shares = Words.List(
            from oracle in result.Results
            let point = oracle.Curve[^1]
            where point.SdSaving is not null
            orderby oracle.Beta.Rank
            select $"{Numbers.Percent(point.SdSaving)} ± {Numbers.Percent(point.SdSavingError)}{Words.With(oracle.Oracle)}"
        );
        return shares.Length == 0 ? [] : [$"Enrolling by the fitted sd, not at random, saves this share of the subjects: {shares}."];
    }

    /// <summary>Oracles of which the same is said share a sentence.</summary>
    private IEnumerable<string> Speeds() =>
        result
            .Results.OrderBy(oracle => Math.Min(oracle.Alpha.Rank, oracle.Beta.Rank))
            .GroupBy(oracle => Words.List(RateTarget.Both.Select(target => Speed(target, target.Rate(oracle)))), oracle => Words.Name(oracle.Oracle))
            .Take(MostOraclesInWords)
            .Select(names => $"For {Words.List(names)}, {names.Key}.");

    private IEnumerable<string> Judgements() =>
        from opening in Openings
        let names = Words.List(Judged(opening.Verdict))
        where names.Length > 0
        select $"{opening.Opening}: {names}.";

    private IEnumerable<string> Judged(string verdict) =>
        from oracle in result.Results
        let symbols = Words.List(RateTarget.Both.Where(target => target.Rate(oracle).Verdict == verdict).Select(target => target.Symbol))
        where symbols.Length > 0
        select $"{Words.Name(oracle.Oracle)} ({symbols})";
}
