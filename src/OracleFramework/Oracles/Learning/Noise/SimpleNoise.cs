using MathNet.Numerics.Statistics;

namespace OracleFramework.Oracles.Learning;

/// <summary>The shape of the noise by models with a few slopes, which find the common patterns in far fewer rows than a flexible learner needs.</summary>
internal sealed class SimpleNoise
{
    private const double MedianAllowance = 1.05;

    // The variance of sizes that differ only by round-off.
    private const double SameSizes = 1e-12;

    private readonly Residuals _residuals;
    private readonly TermTable _table;
    private readonly UsualValue? _usual;

    public SimpleNoise(Residuals residuals)
    {
        var outcomes = residuals.MeanTask.Targets.ToArray();
        (_residuals, _usual) = (residuals, UsualValue.Of(outcomes));
        Ranks = RankedFeatures.Learn(residuals.MeanTask.Features);
        Features = Ranks.ApplyToTraining(residuals.MeanTask.Features);
        _table = TermTable.Of(Features, [.. Ranks.Scales.SelectMany(TermsOf)]);

        var (twoPart, twoPartEvidence) = _usual is null ? default : TwoPartFit.Of(Features, _table, outcomes, _usual);
        var heaviness = Heaviness();
        Sizes = SizesAt(heaviness);

        var tamePower = Sizes.Power / 2;
        Tame = Array.ConvertAll(Deviations(outcomes), deviation => Math.Pow(Math.Abs(deviation), tamePower));
        var tame = Moments.Of(Tame);
        var effect = tame.Variance > 0 ? tamePower * Family.TypicalLogSdSlope * tame.Mean / tame.Sd : 1;
        var (sizeEvidence, table) = Learning.Evidence.ForTerms(_table, Tame, effect);
        Evidence = _usual is null ? sizeEvidence : _usual.IsMajority ? twoPartEvidence : Learning.Evidence.ForAny(sizeEvidence, twoPartEvidence);

        var logLinear = LogLinear(table, PlainSizes(outcomes) ?? Sizes, Learning.Evidence.Trust(Evidence));
        Shape = twoPart is null ? logLinear : ShapeBlend.Of(logLinear, twoPart, residuals.Squares(), heaviness);
    }

    public RankedFeatures Ranks { get; }

    /// <summary>The training rows on the scales of <see cref="Ranks"/>.</summary>
    public FeatureMatrix Features { get; }

    public ResidualSizes Sizes { get; }

    /// <summary>A measure of each row's noise with a short tail, on which to test for a pattern.</summary>
    public double[] Tame { get; }

    /// <summary>The log Bayes factor for a pattern.</summary>
    public double Evidence { get; }

    public Shape Shape { get; }

    private int Events => _usual?.Events.Length ?? Features.Rows;

    private static IndexTerm[] TermsOf(RankScale scale, int feature) =>
        scale.CanBend ? [new(feature, IsBend: false), new(feature, IsBend: true)] : [new(feature, IsBend: false)];

    /// <summary>
    /// Most skewed residuals are about −μ̂, so their size repeats any false pattern in the mean. Deviations from their median do not
    /// (Brown and Forsythe 1974), nor do those from a value that most outcomes have.
    /// </summary>
    private double[] Deviations(double[] outcomes)
    {
        var (values, centre) = _usual is { IsMajority: true } ? (outcomes, _usual.Value) : (_residuals.Values, _residuals.Values.Median());
        return Array.ConvertAll(values, value => value - centre);
    }

    /// <summary>Where the outcomes lie closer to their median than to μ̂, their distances from it show the noise without μ̂'s own errors.</summary>
    private ResidualSizes? PlainSizes(double[] outcomes)
    {
        var median = outcomes.Median();
        var deviations = Array.ConvertAll(outcomes, outcome => outcome - median);
        var isCloser = deviations.Sum(Math.Abs) < MedianAllowance * _residuals.Values.Sum(Math.Abs);
        return _residuals.AreSkewed && isCloser ? ResidualSizes.Of(deviations, Sizes.Heaviness, Events) : null;
    }

    /// <summary>Unequal noise looks like heavy tails until a first fit has taken it out.</summary>
    private double Heaviness()
    {
        var plain = ResidualSizes.HeavinessOf(_residuals.Values);
        if (plain == 0 || _usual is { IsMajority: true })
        {
            return plain;
        }

        var sizes = SizesAt(1);
        var first = LogLinear(Learning.Evidence.ForTerms(_table, sizes.Values, 1).Table, sizes, trust: 1);
        return Math.Min(plain, ResidualSizes.HeavinessOf([.. _residuals.Values.Zip(first.HeldOut, (residual, logSd) => residual * Math.Exp(-logSd))]));
    }

    private ResidualSizes SizesAt(double heaviness) => ResidualSizes.Of(_residuals.Values, heaviness, Events);

    private Shape LogLinear(TermTable table, ResidualSizes sizes, double trust)
    {
        var family = Family.OfSizes(sizes.Values, sizes.Power);
        if (trust == 0 || family.Dispersion < SameSizes)
        {
            return Shape.Flat(Features.Rows);
        }

        var fit = IndexFit.Of(Features, table, family, trust);
        return Shape.Of("log-linear", fit.Index.Over(sizes.Power), Array.ConvertAll(fit.HeldOut, index => index / sizes.Power));
    }
}
