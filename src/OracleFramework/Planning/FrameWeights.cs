using MathNet.Numerics.Distributions;
using OracleFramework.Designs;
using OracleFramework.Wording;

namespace OracleFramework.Planning;

/// <summary>
/// Weights a pilot's rows to look like a frame's candidates, by raking on the bands of each covariate. Only covariates that clearly differ
/// are raked, since weights that follow chance would only waste rows.
/// </summary>
internal static class FrameWeights
{
    // The chance that a pilot drawn from the frame itself gets weights at all.
    private const double FalseAlarm = 0.01;
    private const int Sweeps = 30;

    // A row unlike any candidate keeps a trace of weight, so that nothing is divided by 0.
    private const double LeastWeight = 1e-3;

    // Shares of the frame that no pilot row stands for, beyond the few rows' worth that any sample leaves.
    private const double NotableUnseen = 0.02;
    private const double MostUnseen = 0.25;
    private const double RowsUnseenByChance = 8;

    private const double LeastEffectiveRows = 20;

    /// <summary>A weight for each pilot row, with a mean of 1.</summary>
    public static double[] Of(Trial pilot, Covariates? frame, List<Notice> notices)
    {
        double[] weights = [.. Enumerable.Repeat(1.0, pilot.Rows)];
        if (frame is null)
        {
            return weights;
        }

        (CovariateColumn Own, CovariateColumn Listed)[] columns = [.. pilot.Covariates!.Columns.Select(own => (own, Counterpart(own, frame)))];
        notices.AddRange(Unseen(columns));

        // Each side's bands resolve its own tails.
        List<Margin> open = [.. columns.SelectMany(pair => new[] { pair.Own, pair.Listed }, (pair, cut) => new Margin(CovariateBands.Of(cut), pair.Own, pair.Listed))];
        var (raked, level) = (new List<Margin>(), FalseAlarm / open.Count);
        while (open.MinBy(margin => margin.PValue(weights)) is { } worst && worst.PValue(weights) < level)
        {
            raked.AddRange(open.Where(margin => margin.Name == worst.Name));
            open.RemoveAll(margin => margin.Name == worst.Name);
            for (var sweep = 0; sweep < Sweeps; sweep++)
            {
                raked.ForEach(margin => margin.Rake(weights));
            }
        }

        if (raked.Count > 0)
        {
            notices.Add(Differences([.. raked.Select(margin => margin.Name).Distinct()], weights));
        }

        return weights;
    }

    /// <summary>Rows in proportion to their weights, by systematic sampling.</summary>
    public static int[] Resample(double[] weights)
    {
        var (rows, reached) = (new List<int>(), 0.5);
        for (var row = 0; row < weights.Length; row++)
        {
            reached += weights[row];
            rows.AddRange(Enumerable.Repeat(row, (int)reached - rows.Count));
        }

        return [.. rows];
    }

    private static double EffectiveRows(double[] weights) => Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);

    private static CovariateColumn Counterpart(CovariateColumn own, Covariates frame)
    {
        var listed = frame.Columns.FirstOrDefault(column => column.Name == own.Name)
            ?? throw new InputException($"The frame lacks the pilot's covariate '{own.Name}'.");
        return listed.IsText == own.IsText
            ? listed
            : throw new InputException($"Covariate '{own.Name}' holds numbers in one of the pilot and the frame, and categories in the other.");
    }

    private static Notice Differences(string[] names, double[] weights)
    {
        var effective = EffectiveRows(weights);
        var differs = $"The frame differs from the pilot in {Words.List(names.Select(name => Words.Name(name)))}";
        var worth = $"{Numbers.Count(weights.Length)} rows then count as {Numbers.Count(effective)}";
        return effective < LeastEffectiveRows
            ? throw new InputException($"{differs}, so much that the pilot's {worth}, too few for a plan. Run a pilot on the frame's own candidates.")
            : new Notice("frame-differs", $"{differs}, so the pilot is weighted to match it. Its {worth}.")
                .With("covariates", names)
                .With("effectiveRows", effective);
    }

    /// <summary>Weights cannot stand in for candidates beyond the pilot's range, or in a category that it lacks.</summary>
    private static IEnumerable<Notice> Unseen((CovariateColumn Own, CovariateColumn Listed)[] columns)
    {
        var (name, share) = columns.Select(pair => (pair.Own.Name, Share: UnseenShare(pair.Own, pair.Listed))).MaxBy(column => column.Share);
        var beyondChance = share - (RowsUnseenByChance / columns[0].Own.Count);
        var fact = $"{Numbers.Percent(share)} of the frame has values of {Words.Name(name)} that the pilot does not reach";
        if (beyondChance > MostUnseen)
        {
            throw new InputException($"{fact}, so the pilot cannot tell their noise. Check that both use the same units and spellings, or narrow the frame.");
        }

        var message = $"{fact}. The plan takes those candidates to be like the others; if they are noisier, it falls short.";
        return beyondChance > NotableUnseen ? [new Notice("frame-beyond-pilot", message).With("covariate", name).With("share", share)] : [];
    }

    private static double UnseenShare(CovariateColumn own, CovariateColumn listed)
    {
        var seen = Spans.RowsWhere(own.Count, row => !own.IsMissing(row));
        Func<int, bool> isReached;
        if (own.IsText)
        {
            var levels = seen.Select(row => own.Levels[own.Codes.Span[row]]).ToHashSet();
            isReached = row => levels.Contains(listed.Levels[listed.Codes.Span[row]]);
        }
        else
        {
            var values = own.Numbers.Span.Gather(seen).DefaultIfEmpty(double.NaN);
            var (least, most) = (values.Min(), values.Max());
            isReached = row => listed.Numbers.Span[row] >= least && listed.Numbers.Span[row] <= most;
        }

        return Enumerable.Range(0, listed.Count).Average(row => (listed.IsMissing(row) ? seen.Length < own.Count : isReached(row)) ? 0.0 : 1);
    }

    /// <summary>One covariate's bands: the band of each pilot row, and the frame's share in each.</summary>
    private sealed class Margin(CovariateBands bands, CovariateColumn own, CovariateColumn listed)
    {
        private readonly int[] _bandOfRow = bands.BandsOf(own);
        private readonly double[] _wanted = Shares(bands.BandsOf(listed), bands.Labels.Length, _ => 1);

        public string Name => bands.Name;

        /// <summary>Of the two-sample chi-squared test that the weighted pilot has the frame's shares.</summary>
        public double PValue(double[] weights)
        {
            var (ownRows, shares) = (EffectiveRows(weights), Shares(_bandOfRow, _wanted.Length, row => weights[row]));
            double Term(double share, double wanted) =>
                Math.Pow(share - wanted, 2) * ownRows * listed.Count / ((share * ownRows) + (wanted * listed.Count));
            double[] terms = [.. shares.Zip(_wanted, Term).Where(double.IsFinite)];
            return terms.Length < 2 ? 1 : 1 - ChiSquared.CDF(terms.Length - 1, terms.Sum());
        }

        public void Rake(double[] weights)
        {
            var shares = Shares(_bandOfRow, _wanted.Length, row => weights[row]);
            double[] raked = [.. _bandOfRow.Select((band, row) => Math.Max(LeastWeight, weights[row] * _wanted[band] / shares[band]))];
            var mean = raked.Average();
            Array.ConvertAll(raked, weight => weight / mean).CopyTo(weights, 0);
        }

        private static double[] Shares(int[] bandOfRow, int count, Func<int, double> weightOf)
        {
            var sums = new double[count];
            for (var row = 0; row < bandOfRow.Length; row++)
            {
                sums[bandOfRow[row]] += weightOf(row);
            }

            var total = sums.Sum();
            return Array.ConvertAll(sums, sum => sum / total);
        }
    }
}
