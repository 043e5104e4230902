using System.Numerics.Tensors;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Planning;

/// <summary>
/// Estimates a design's variance from a pilot, out of sample. Each row is scored with means and policies learned from other folds,
/// and from no more rows of each arm than the design would have at that point, so the cost of learning is counted.
/// </summary>
internal sealed class PilotEvaluation(WeightedPilot weighted, IOracle? oracle, PlannedRate? rate, RunContext context)
{
    // The excess variance of a fit is taken to fall as one over the root of its rows, the minimax rate in two dimensions.
    private const double LearningRate = 0.5;

    // The change in a frame's size over which its elasticity is measured, and the least that is believed.
    private const double FrameStep = 1.1;
    private const double LeastElasticity = 0.2;

    private readonly Trial _pilot = weighted.Trial;
    private readonly PilotFits _fits = new(weighted, oracle, context);
    private readonly ArmScores _unadjusted = ArmScores.WithArmMeans(weighted.Trial);
    private readonly Exposure _even = Exposure.Even(weighted.Trial.ArmCount, weighted.Trial.Rows);
    private readonly ArmColumns _equalNoise = PilotSpending.EqualNoise(weighted.Trial.ArmCount, weighted.Trial.Rows);
    private readonly bool _hasTwoValues = OutcomeBounds.Of(weighted.Trial.Outcomes.Span) is not null;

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

    /// <summary>
    /// The per cent by which the variance falls for one per cent more units, with the same fits. In a frame it is below 1: the variance of
    /// the effect over the candidates stays, and the noisiest of them run out. n times the variance depends on n only through n over their number.
    /// </summary>
    public double Elasticity(Design design, PilotVariance variance)
    {
        if (!design.HasFrame)
        {
            return 1;
        }

        var candidates = (int)Math.Round(design.Places / FrameStep >= design.N ? design.Places / FrameStep : design.Places * FrameStep);
        var other = new Design(design.N, design.HasCovariates, design.Options with { FrameSize = candidates });
        var change = Math.Log(VarianceOf(design.HasEqualArms ? other.WithEqualArms() : other).Value / variance.Value);
        return Math.Clamp(1 + (change / Math.Log((double)candidates / design.Places)), LeastElasticity, 1);
    }

    /// <summary>Whom a design with a frame would favour in its last batch.</summary>
    public EnrolmentDriver[] Favoured(Design design)
    {
        var last = Probabilities(design, available: 1).Batches[^1].Probabilities;
        var chances = last.Times(Array.ConvertAll(weighted.Weights, _ => PilotSpending.SampledShare(design)));
        var candidates = _pilot with { Probabilities = chances, Batches = default, HasFrame = true };
        return Targeting.Of(candidates.Take(FrameWeights.Resample(weighted.Weights)));
    }

    private PilotVariance VarianceOf(Design design, double available)
    {
        var (batches, policies) = Probabilities(design, available);
        var overall = Exposure.Over(..design.Places, design, batches).Probabilities;
        var costs = PilotSpending.CostOfEach(design.Costs, overall);
        var unitCost = design.HasFrame || design.Costs.AreEqual || batches.All(batch => batch.IsEven) ? design.Costs.Mean : weighted.MeanOf(costs);
        var shares = overall.Times(Array.ConvertAll(weighted.Weights, weight => weight / _pilot.Rows)).Sums();
        var adapts = policies.Any(policy => policy is not null);
        PilotVariance SumOver(int[] compared)
        {
            var (scores, thinning) = design.HasCovariates ? Scores(design, batches, compared, available) : (_unadjusted, null);
            var terms = Terms(scores, compared, design, batches);
            rate?.Rescale(terms);
            return new PilotVariance(terms, Influence(terms, design.HasFrame ? costs : null), Luck(scores, compared, design, policies), thinning)
            {
                Comparisons = compared.Length > 1 ? Array.ConvertAll(compared, arm => SumOver([arm])) : [],
                Shares = shares,
                UnitCost = unitCost,
                EnrolledShare = design.HasFrame && !design.Costs.AreEqual ? shares.Sum() : 1,
                UnseenShare = _hasTwoValues ? 0 : UnseenTail.Share(terms, _pilot),
                Adapts = adapts,
                ThinsMeans = adapts && design.HasCovariates,
            };
        }

        return SumOver([.. _pilot.TreatedArms]);
    }

    /// <summary>A row adds its term, and its weight to the divisor. In a frame it also takes its cost from the budget of the other rows.</summary>
    private double[] Influence(double[] terms, double[]? costs)
    {
        var (mean, meanCost) = (terms.Average(), costs is null ? 0 : weighted.MeanOf(costs));
        double Crowding(int row) => costs is null ? 0 : (costs[row] / meanCost) - 1;
        return [.. (rate?.Influence(terms) ?? terms).Select((own, row) => own + (mean * weighted.Weights[row] * (Crowding(row) - 1)))];
    }

    /// <summary>What each pilot row would get in each batch, and the policies behind each batch that learns.</summary>
    private (List<Exposure> Batches, FoldPolicies?[] Policies) Probabilities(Design design, double available)
    {
        var batches = new List<Exposure>();
        var policies = new FoldPolicies?[design.BatchCount];
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            var mayMove = design.FloorOf(batch, isInformed: true) < design.EvenShare && (design.HasFrame || !design.HasEqualArms);
            var learned =
                !mayMove ? null
                : batch == 1 ? _fits.FirstPolicies(design, available)
                : _fits.Policies(design, batch, available, Exposure.Over(design.LearnsFrom(batch), design, batches));
            var isTilted = mayMove && (!design.Costs.AreEqual || design.Arms > Arm.Two) && !design.HasEqualArms;
            policies[batch - 1] = learned is null || design.IsPlain ? learned : Spent(design, batch, learned);
            var probabilities = policies[batch - 1]?.HeldOut ?? (isTilted ? PilotSpending.Allocate(design, batch, _equalNoise, weighted.Weights) : null);
            batches.Add(probabilities is null ? _even : new Exposure(probabilities, IsEven: false, design.HasEqualArms));
        }

        return (batches, policies);
    }

    private FoldPolicies Spent(Design design, int batch, FoldPolicies sds) =>
        sds with
        {
            HeldOut = PilotSpending.Allocate(design, batch, sds.HeldOut, weighted.Weights),
            OnProbe = Array.ConvertAll(sds.OnProbe, fold => PilotSpending.Allocate(design, batch, fold, weighted.Weights.Gather(_fits.Probe))),
        };

    /// <summary>
    /// An adaptive design leaves an arm few rows where its probability is low, which is just where an error in its mean costs most.
    /// The pilot can mimic that only for as many units as one of its arms has rows. Beyond that the means are an even design's,
    /// and the cost of the thinning is measured at the largest size that the pilot can mimic, and carried on from there.
    /// </summary>
    private (ArmScores Scores, Thinning? Thinning) Scores(Design design, List<Exposure> batches, int[] compared, double available)
    {
        var places = design.Estimation.LastBatchOnly ? design.PlacesOf(design.BatchCount) : ..design.Places;
        var units = Exposure.UnitsIn(places, design) / design.AlgorithmWith(oracle).Groups;
        var (exposure, thin) = (Exposure.Over(places, design, batches), design.Options.Thin);
        var mimicked = _fits.TrainingRows / _pilot.ArmCount;
        if (exposure.IsEven || units <= mimicked)
        {
            return (_fits.Scores(units, available, exposure, thin), null);
        }

        double[] TermsAfter(Exposure assigned) => Terms(_fits.Scores(mimicked, available: 1, assigned, thin), compared, design, batches);
        var thinning = new Thinning(TermsAfter(exposure), TermsAfter(_even), remaining: Math.Pow((double)mimicked / units, LearningRate));
        return (_fits.Scores(units, available, _even, thin), thinning);
    }

    /// <summary>A term for each pilot row; their mean is n times the sum of the variances of these arms' effects.</summary>
    private double[] Terms(ArmScores scores, int[] compared, Design design, List<Exposure> batches)
    {
        var (terms, effects) = (new double[_pilot.Rows], EffectsOf(scores, compared));
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            TensorPrimitives.Add(terms, BatchTerms(scores, weighted.Weights, effects, design, batch, batches[batch - 1].Probabilities), terms);
        }

        return terms;
    }

    private LearningLuck Luck(ArmScores scores, int[] compared, Design design, FoldPolicies?[] policies)
    {
        var probe = new ArmScores(_pilot.Take(_fits.Probe), scores.Means.Take(_fits.Probe));
        var (effects, weights) = (EffectsOf(scores, compared), weighted.Weights.Gather(_fits.Probe));
        var luck = LearningLuck.None(_fits.Folds, _fits.Probe.Length);
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            luck = policies[batch - 1] is { } own ? luck.With(own, fold => BatchTerms(probe, weights, effects, design, batch, fold)) : luck;
        }

        return luck;
    }

    /// <summary>The batch's share, corrected for degrees of freedom: the effect costs one, and means that are not held out one each.</summary>
    private double Weight(Design design, int batch) =>
        (double)design.BatchSizes[batch - 1] / design.N * _pilot.Rows / (_pilot.Rows - (design.HasCovariates ? 1 : _pilot.ArmCount));

    private (int Arm, double Effect)[] EffectsOf(ArmScores scores, int[] compared) => Array.ConvertAll(compared, arm => (arm, EffectOf(scores, arm)));

    /// <summary>The residuals in the scores are weighted through their probabilities, and the fitted effects here.</summary>
    private double EffectOf(ArmScores scores, int arm)
    {
        double Fitted(int row) => scores.Means[arm, row] - scores.Means[Arm.Control, row];
        return scores.Values(Contrast.Effect(arm)).Select((score, row) => score + ((weighted.Weights[row] - 1) * Fitted(row))).Average();
    }

    /// <summary>With a frame, the estimate averages the scores of all candidates, so a candidate who is left out has a term too.</summary>
    private double[] BatchTerms(ArmScores scores, double[] weights, (int Arm, double Effect)[] effects, Design design, int batch, ArmColumns probabilities)
    {
        var (sampled, weight, terms) = (PilotSpending.SampledShare(design), Weight(design, batch), probabilities.RowSums());
        for (var row = 0; row < terms.Length; row++)
        {
            var leftOut = design.HasFrame ? weights[row] * (1 - (sampled * terms[row])) : 0;
            var own = sampled * probabilities[scores.Trial.Arms.Span[row], row];
            terms[row] = 0;
            foreach (var (arm, effect) in effects)
            {
                terms[row] += weight * sampled * scores.VarianceTermUnder(row, own, arm, effect, enrolment: 1 - leftOut);
            }
        }

        return terms;
    }
}
