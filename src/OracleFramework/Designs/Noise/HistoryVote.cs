namespace OracleFramework.Designs;

/// <summary>
/// How much a group believes the history. A sound history deserves its share of all the rows; the group's own residuals then
/// say whether it is sound, half so, or not at all, by how well each average of the two profiles predicts their sizes.
/// </summary>
internal static class HistoryVote
{
    // The part of that share under each verdict, and its chance beforehand.
    private static readonly (double Part, double Prior)[] Verdicts = [(1, 0.9), (0.5, 0.05), (0, 0.05)];

    // The group's profile was tuned on these very rows, so they count half.
    private const double RowWorth = 0.5;

    // That of |r| under normal noise. A few rows can show less by chance.
    private const double LeastDispersion = (Math.PI / 2) - 1;

    // Keeps a logarithm finite where a profile predicts no noise at all.
    private const double LeastSd = 1e-3;

    // Less is not worth the predictions.
    private const double LeastWeight = 0.01;

    public static NoiseBelief Of(ProfileFit own, Trial rows, FittedHistory? history, RunContext context)
    {
        if (history is null || own.Sizes.Sum() == 0)
        {
            return NoiseBelief.Untested(rows.ArmCount, history) with { Own = own.Profile };
        }

        double[] ownSds = [.. InOwnArm(own.Profile.Shares, rows, context).Zip(own.Factors, (share, factor) => share * factor)];
        var earlierSds = InOwnArm(history.Profile, rows, context);
        var share = (double)history.Rows / (history.Rows + rows.Rows);
        var fits = Array.ConvertAll(Verdicts, verdict =>
            Fit(own.Sizes, [.. ownSds.Zip(earlierSds, (sd, earlier) => Math.Max(LeastSd, double.Lerp(sd, earlier, share * verdict.Part)))])
        );
        var best = fits.MinBy(fit => fit.Loss);
        var dispersion = Math.Max(LeastDispersion, best.Dispersion);
        double[] odds = [.. Verdicts.Zip(fits, (verdict, fit) => verdict.Prior * Math.Exp(RowWorth * (best.Loss - fit.Loss) / dispersion))];
        var weight = share * Verdicts.Zip(odds, (verdict, odd) => verdict.Part * odd).Sum() / odds.Sum();
        return new NoiseBelief(own.Profile, history, weight < LeastWeight ? 0 : weight);
    }

    /// <summary>Each row's relative sd, without the weight that an allocation gives its arm.</summary>
    private static double[] InOwnArm(IAllocation allocation, Trial rows, RunContext context)
    {
        var all = ArmColumns.Zeros(rows.ArmCount, rows.Rows);
        allocation.Allocate(rows.Covariates ?? Covariates.None(rows.Rows), all, context);
        return [.. rows.Arms.ToArray().Select((arm, row) => all[arm, row] / NeymanRule.WeightOf(arm, all.Arms))];
    }

    /// <summary>The gamma quasi-likelihood's loss for sizes in proportion to these sds, and the variance of the sizes about them.</summary>
    private static (double Loss, double Dispersion) Fit(double[] sizes, double[] sds)
    {
        var ratios = Moments.Of([.. sizes.Zip(sds, (size, sd) => size / sd)]);
        return (sds.Sum(Math.Log) + (sizes.Length * Math.Log(ratios.Mean)), ratios.Variance / (ratios.Mean * ratios.Mean));
    }
}
