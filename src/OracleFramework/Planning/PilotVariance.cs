using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>n times a design's variance as a pilot shows it, and how far off that may be. With several arms it is a sum over comparisons.</summary>
internal sealed class PilotVariance
{
    // Policies that go wrong more rarely than once in the folds leave no trace, yet move the variance by a few parts in a thousand.
    private const double ErrorFromRarePolicies = 0.004;

    // A design gains by thinning an arm, whose mean then rests on a few rows. Their luck moves the gain by about this share of itself.
    private const double LuckOfThinnedMeans = 0.07;

    private readonly double[] _influence;
    private readonly LearningLuck _luck;

    /// <param name="terms">A term for each pilot row, whose mean is the estimate.</param>
    /// <param name="influence">Each row's influence on it, up to a constant.</param>
    /// <param name="luck">The policies' part in its error.</param>
    /// <param name="thinning">A cost that the terms leave out, if any.</param>
    public PilotVariance(double[] terms, double[] influence, LearningLuck luck, Thinning? thinning)
    {
        var mean = Math.Max(terms.Average(), double.Epsilon);
        Value = mean * (thinning?.Factor ?? 1);
        _influence = [.. influence.Select((term, row) => (term / mean) + (thinning?.InfluenceOf(row) ?? 0))];
        _luck = luck.Over(mean);
    }

    public double Value { get; }

    /// <summary>The same for each comparison alone.</summary>
    public IReadOnlyList<PilotVariance> Comparisons
    {
        get => field.Count > 0 ? field : [this];
        init;
    } = [];

    /// <summary>Each arm's units over the design's n.</summary>
    public double[] Shares { get; init; } = [];

    /// <summary>The design's cost over its n.</summary>
    public double UnitCost { get; init; } = 1;

    /// <summary>The units that it enrols over its n, which is 1 unless it has a frame and unequal costs.</summary>
    public double EnrolledShare { get; init; } = 1;

    public bool Adapts { get; init; }

    /// <summary>Whether it both adapts and fits means.</summary>
    public bool ThinsMeans { get; init; }

    /// <summary>What a tail that the pilot has not reached would add, as a share of <see cref="Value"/>. It is 0 for normal noise.</summary>
    public double UnseenShare { get; init; }

    /// <summary>The standard error of the log of <see cref="Value"/>.</summary>
    public double LogError => Error(_influence, _luck, Adapts, ofMeans: 0);

    /// <summary>The standard error of the log of its ratio to another design's, on the same rows and folds.</summary>
    public double LogErrorAgainst(PilotVariance other) =>
        Error(
            [.. _influence.Zip(other._influence, (own, its) => own - its)],
            _luck.Minus(other._luck),
            Adapts != other.Adapts,
            ofMeans: ThinsMeans != other.ThinsMeans ? LuckOfThinnedMeans * Math.Log(Value / other.Value) : 0
        );

    private static double Error(double[] influence, LearningLuck luck, bool hasPolicies, double ofMeans)
    {
        // The folds are few, so their spread gets Student's margin.
        var ofPolicies = Math.Sqrt(luck.Variance) * Study.MarginInErrors(luck.Folds) / Saving.Z95;
        double[] errors = [Math.Sqrt(Moments.Of(influence).VarianceOfMean), ofPolicies, hasPolicies ? ErrorFromRarePolicies : 0, ofMeans];
        return errors.Aggregate(double.Hypot);
    }
}
