using System.Numerics.Tensors;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Planning;

/// <summary>
/// Estimates a design's variance from a pilot, out of sample. Each row is scored with means and policies learned from other folds,
/// and from no more rows of each arm than the design would have at that point, so the cost of learning is counted.
/// </summary>
internal sealed class PilotEvaluation(Trial pilot, IOracle? oracle, PlannedRate? rate, RunContext context)
{
    // The excess variance of a fit is taken to fall as one over the root of its rows, the minimax rate in two dimensions.
    private const double LearningRate = 0.5;

    private readonly PilotFits _fits = new(pilot, oracle, context);
    private readonly ArmScores _unadjusted = ArmScores.WithArmMeans(pilot);
    private readonly Exposure _even = Exposure.Even(pilot.ArmCount, pilot.Rows);
    private readonly bool _hasTwoValues = OutcomeBounds.Of(pilot.Outcomes.Span) is not null;

    public PilotVariance VarianceOf(Design design) => VarianceOf(design, available: 1);

    /// <summary>
    /// How far the log of the variance may still fall, where the design learns from more rows than the pilot has.
    /// It carries on the fall from half of the pilot's rows to all of them.
    /// </summary>
    public double Headroom(Design design, PilotVariance variance)
    {
        var shareOfRows = (double)_fits.TrainingRows * design.AlgorithmWith(oracle).Groups / design.N;
        if (!design.HasCovariates || shareOfRows >= 1)
        {
            return 0;
        }

        var lastDoubling = Math.Log(VarianceOf(design, available: 0.5).Value / variance.Value);
        return Math.Max(0, lastDoubling) * (1 - Math.Pow(shareOfRows, LearningRate)) / (Math.Pow(2, LearningRate) - 1);
    }

    private PilotVariance VarianceOf(Design design, double available)
    {
        var algorithm = design.AlgorithmWith(oracle);
        var (batches, policies) = Probabilities(design, algorithm, available);
        var (scores, thinning) = design.HasCovariates ? Scores(design, algorithm, batches, available) : (_unadjusted, null);
        var terms = Terms(scores, design, batches);
        var luck = Luck(scores, design, policies);
        rate?.Rescale(terms);
        var influence = rate?.Influence(terms) ?? terms;
        var adapts = policies.Any(policy => policy is not null);
        return new PilotVariance(terms, influence, luck, thinning)
        {
            UnseenShare = _hasTwoValues ? 0 : UnseenTail.Share(terms, pilot),
            Adapts = adapts,
            ThinsMeans = adapts && design.HasCovariates,
        };
    }

    /// <summary>What each pilot row would get in each batch, and the policies behind each batch that adapts.</summary>
    private (List<ArmColumns> Batches, FoldPolicies?[] Policies) Probabilities(Design design, IAlgorithm algorithm, double available)
    {
        var batches = new List<ArmColumns>();
        var policies = new FoldPolicies?[design.BatchCount];
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            if (design.Adapts(batch))
            {
                var places = design.LearnsFrom(batch);
                var units = places.GetOffsetAndLength(design.N).Length / algorithm.Groups;
                policies[batch - 1] = _fits.Policies(algorithm, units, available, Exposure.Over(places, design, batches), design.FloorOf(batch));
            }

            batches.Add(policies[batch - 1]?.HeldOut ?? _even.Probabilities);
        }

        return (batches, policies);
    }

    /// <summary>
    /// An adaptive design leaves an arm few rows where its probability is low, which is just where an error in its mean costs most.
    /// The pilot can mimic that only for as many units as one of its arms has rows. Beyond that the means are an even design's,
    /// and the cost of the thinning is measured at the largest size that the pilot can mimic, and carried on from there.
    /// </summary>
    private (ArmScores Scores, Thinning? Thinning) Scores(Design design, IAlgorithm algorithm, List<ArmColumns> batches, double available)
    {
        var places = design.Estimation.LastBatchOnly ? design.PlacesOf(design.BatchCount) : ..design.N;
        var units = places.GetOffsetAndLength(design.N).Length / algorithm.Groups;
        var (exposure, thin) = (Exposure.Over(places, design, batches), design.Options.Thin);
        var mimicked = _fits.TrainingRows / pilot.ArmCount;
        if (exposure.IsEven || units <= mimicked)
        {
            return (_fits.Scores(units, available, exposure, thin), null);
        }

        double[] TermsAfter(Exposure assigned) => Terms(_fits.Scores(mimicked, available: 1, assigned, thin), design, batches);
        var thinning = new Thinning(TermsAfter(exposure), TermsAfter(_even), remaining: Math.Pow((double)mimicked / units, LearningRate));
        return (_fits.Scores(units, available, _even, thin), thinning);
    }

    /// <summary>A term for each pilot row; their mean is n times the design's variance.</summary>
    private double[] Terms(ArmScores scores, Design design, List<ArmColumns> batches)
    {
        var (terms, effect) = (new double[pilot.Rows], EffectOf(scores));
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            TensorPrimitives.Add(terms, BatchTerms(scores, effect, Weight(design, batch), batches[batch - 1]), terms);
        }

        return terms;
    }

    private LearningLuck Luck(ArmScores scores, Design design, FoldPolicies?[] policies)
    {
        var probe = new ArmScores(pilot.Take(_fits.Probe), scores.Means.Take(_fits.Probe));
        var effect = EffectOf(scores);
        var luck = LearningLuck.None(_fits.Folds, _fits.Probe.Length);
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            var weight = Weight(design, batch);
            luck = policies[batch - 1] is { } own ? luck.With(own, fold => BatchTerms(probe, effect, weight, fold)) : luck;
        }

        return luck;
    }

    /// <summary>The batch's share, corrected for degrees of freedom: the effect costs one, and means that are not held out one each.</summary>
    private double Weight(Design design, int batch) =>
        (double)design.SizeOf(batch) / design.N * pilot.Rows / (pilot.Rows - (design.HasCovariates ? 1 : pilot.ArmCount));

    private static double EffectOf(ArmScores scores) => scores.Values(Contrast.Effect(Arm.Treated)).Average();

    private static double[] BatchTerms(ArmScores scores, double effect, double weight, ArmColumns probabilities)
    {
        var terms = new double[scores.Trial.Rows];
        for (var row = 0; row < terms.Length; row++)
        {
            terms[row] = weight * scores.VarianceTermUnder(row, probabilities[scores.Trial.Arms.Span[row], row], Arm.Treated, effect);
        }

        return terms;
    }
}
