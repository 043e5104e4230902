namespace OracleFramework.Designs;

/// <summary>Says whom a frame's design favours.</summary>
public static class Targeting
{
    private const int MostDrivers = 3;

    // A driver moves the probability by this share of its mean, in sd, and by this share of what the strongest does.
    private const double LeastSpread = 0.03;
    private const double LeastRelativeSpread = 0.3;

    // Each band has a count and a sum of probabilities.
    private const int TotalsPerBand = 2;

    /// <summary>The covariates that drive enrolment in the last batch of these candidates, the strongest first. None for a random sample.</summary>
    public static IReadOnlyList<EnrolmentDriver> Of(TrialData candidates) => Of(candidates.ToTrial());

    internal static EnrolmentDriver[] Of(Trial trial)
    {
        if (!trial.HasFrame || !trial.HasCovariates)
        {
            return [];
        }

        var bands = BandsOf(trial.Covariates!);
        var totals = new double[Width(bands)];
        Add(bands, totals, trial);
        return Drivers(bands, totals);
    }

    internal static CovariateBands[] BandsOf(Covariates covariates) =>
        [.. covariates.Columns.Where(column => column.Name != History.MeanColumn).Select(CovariateBands.Of)];

    internal static int Width(CovariateBands[] covariates) => TotalsPerBand * covariates.Sum(bands => bands.Labels.Length);

    /// <summary>Adds a trial's last batch to the totals.</summary>
    internal static void Add(CovariateBands[] covariates, Span<double> totals, Trial trial)
    {
        var rows = Partition.ByBatch(trial)[^1];
        var chances = trial.Probabilities!.RowSums();
        foreach (var bands in covariates)
        {
            var bandOfRow = bands.BandsOf(trial.Covariates![bands.Name]);
            foreach (var row in rows)
            {
                totals[TotalsPerBand * bandOfRow[row]]++;
                totals[(TotalsPerBand * bandOfRow[row]) + 1] += chances[row];
            }

            totals = totals[(TotalsPerBand * bands.Labels.Length)..];
        }
    }

    internal static EnrolmentDriver[] Drivers(CovariateBands[] covariates, ReadOnlySpan<double> totals)
    {
        var all = new List<EnrolmentDriver>();
        foreach (var bands in covariates)
        {
            var own = totals[..(TotalsPerBand * bands.Labels.Length)].ToArray().Chunk(TotalsPerBand).ToArray();
            var candidates = own.Sum(band => band[0]);
            var filled = bands.Labels.Zip(own, (label, band) => new EnrolmentBand(label, band[0] / candidates, band[1] / band[0]));
            all.Add(new EnrolmentDriver(bands.Name, [.. filled.Where(band => band.Share > 0)]));
            totals = totals[(TotalsPerBand * bands.Labels.Length)..];
        }

        var least = Math.Max(LeastSpread, LeastRelativeSpread * all.Select(Spread).DefaultIfEmpty().Max());
        return [.. all.Where(driver => Spread(driver) >= least).OrderByDescending(Spread).Take(MostDrivers)];
    }

    private static double Spread(EnrolmentDriver driver)
    {
        var mean = driver.Bands.Sum(band => band.Share * band.Probability);
        return Math.Sqrt(driver.Bands.Sum(band => band.Share * Math.Pow((band.Probability / mean) - 1, 2)));
    }
}
