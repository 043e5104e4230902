using MathNet.Numerics;

namespace OracleFramework.Estimation;

/// <summary>
/// Tests whether a column predicts a yes or no, such as being treated, beyond each unit's known chance of it.
/// An overall excess does not count, so the chances may be off by a constant. A test that does not apply gives a p-value of 1.
/// </summary>
internal sealed class Association(bool[] happened, double[] chances)
{
    /// <summary>A number with up to this many values may be a code, such as a site's, so its values are also tried as levels.</summary>
    public const int MostCodes = 100;

    // A level whose count varies less than this is too far from normal to be judged alone, so all such levels are pooled.
    private const double LeastLevelVariance = 1;

    public static Association WithArm(Trial trial, int arm) =>
        new(Array.ConvertAll(trial.Arms.ToArray(), own => own == arm), trial.Probabilities![arm].ToArray());

    /// <summary>The p-values of a difference between the column's levels and of a trend along it.</summary>
    public (double Levels, double Trend) PValues(CovariateColumn column)
    {
        var codes = Partition.Codes(column, MostCodes);
        var hasTrend = !column.IsText && !(codes?.Max() <= 1);
        codes ??= Array.ConvertAll(column.Numbers.ToArray(), number => double.IsNaN(number) ? -1 : 0);

        // Ranks keep one far value from raising an alarm.
        return (OfLevels(codes), hasTrend ? OfTrend(Partition.Quantiles(column.Numbers.Span)) : 1);
    }

    /// <summary>Pearson's Σ (observed − expected)²/variance, against a χ² scaled to the statistic's exact variance.</summary>
    public double OfLevels(int[] codes)
    {
        // Codes start at −1, for a missing value.
        var byCode = new Level?[codes.Length == 0 ? 0 : codes.Max() + 2];
        for (var row = 0; row < codes.Length; row++)
        {
            var variance = VarianceOf(row);
            (byCode[codes[row] + 1] ??= new Level()).Add(Excess(row), variance, fourthCumulant: variance * (1 - (6 * variance)));
        }

        var rare = new Level();
        foreach (var level in byCode.OfType<Level>().Where(level => level.Variance < LeastLevelVariance))
        {
            rare.Add(level.Excess, level.Variance, level.FourthCumulant);
        }

        Level[] levels = [.. byCode.Append(rare).OfType<Level>().Where(level => level.Variance >= LeastLevelVariance)];
        if (levels.Length < 2)
        {
            return 1;
        }

        var totalVariance = levels.Sum(level => level.Variance);
        var overall = levels.Sum(level => level.Excess) / totalVariance;
        var statistic = levels.Sum(level => Math.Pow(level.Excess - (overall * level.Variance), 2) / level.Variance);
        var freedom = levels.Length - 1;
        var heavyTails = levels.Sum(level => level.FourthCumulant * Math.Pow((1 / level.Variance) - (1 / totalVariance), 2));
        var scale = 1 + (Math.Max(0, heavyTails) / (2 * freedom));
        return SpecialFunctions.GammaUpperRegularized(freedom / scale / 2, statistic / scale / 2);
    }

    /// <summary>The z test of Σ excess · quantile, over the rows that have one.</summary>
    public double OfTrend(double[] quantiles)
    {
        var rows = Spans.RowsWhere(quantiles.Length, row => !double.IsNaN(quantiles[row]));
        var (totalVariance, centre) = (0.0, 0.0);
        foreach (var row in rows)
        {
            totalVariance += VarianceOf(row);
            centre += (quantiles[row] - centre) * VarianceOf(row) / totalVariance;
        }

        var (sum, variance) = (0.0, 0.0);
        foreach (var row in rows)
        {
            var distance = quantiles[row] - centre;
            sum += Excess(row) * distance;
            variance += VarianceOf(row) * distance * distance;
        }

        var applies = totalVariance >= LeastLevelVariance && Array.Exists(rows, row => quantiles[row] != quantiles[rows[0]]);
        return applies ? Student.NormalTail(sum / Math.Sqrt(variance)) : 1;
    }

    private double Excess(int row) => (happened[row] ? 1 : 0) - chances[row];

    private double VarianceOf(int row) => chances[row] * (1 - chances[row]);

    private sealed class Level
    {
        public double Excess { get; private set; }

        public double Variance { get; private set; }

        public double FourthCumulant { get; private set; }

        public void Add(double excess, double variance, double fourthCumulant)
        {
            Excess += excess;
            Variance += variance;
            FourthCumulant += fourthCumulant;
        }
    }
}
