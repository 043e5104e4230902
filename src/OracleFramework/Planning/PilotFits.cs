using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Planning;

/// <summary>What the folds' policies give in one batch: probabilities, or with costs or a frame the relative sds to spend on.</summary>
/// <param name="HeldOut">For every pilot row, from the fit of its own fold.</param>
/// <param name="OnProbe">For the probe's rows, from each fold's fit.</param>
/// <param name="ShareSeen">The share of the pilot that each fit saw.</param>
internal sealed record FoldPolicies(ArmColumns HeldOut, ArmColumns[] OnProbe, double ShareSeen);

/// <summary>Runs a design's learning steps on a pilot's folds, and keeps them for other n.</summary>
internal sealed class PilotFits(WeightedPilot weighted, IOracle? oracle, RunContext context)
{
    // Enough rows to tell a good fit from a poor one, and few enough to cost less than the fit.
    private const int MostProbeRows = 500;

    private readonly PilotFolds _folds = new(weighted.Trial, context.Seed);
    private readonly Dictionary<(TrainingSize Size, bool IsEven, bool HasEqualArms, bool Thin), ArmScores> _scores = [];
    private readonly Dictionary<(TrainingSize Size, bool IsEven, double Floor, bool HasFrame), FoldPolicies> _policies = [];
    private readonly Dictionary<double, (FittedHistory[] OfFold, FoldPolicies Untested)> _histories = [];

    public int Folds => _folds.Count;

    public int TrainingRows => _folds.TrainingRows;

    /// <summary>The rows on which the folds' policies are compared with each other.</summary>
    public int[] Probe { get; } = [.. new RandomSource(context.Seed, "pilot probe").Permutation(weighted.Trial.Rows).Take(MostProbeRows)];

    private Trial Pilot => weighted.Trial;

    /// <summary>Scores with means learned from so many units, assigned with these probabilities.</summary>
    public ArmScores Scores(int units, double available, Exposure exposure, bool thin)
    {
        var key = (Size: _folds.Rung(units, available), exposure.IsEven, exposure.HasEqualArms, thin);
        if (!_scores.TryGetValue(key, out var scores))
        {
            var means = ArmColumns.Zeros(Pilot.ArmCount, Pilot.Rows);
            ForEachFold((fold, own) =>
            {
                var (training, test) = (_folds.Training(fold, key.Size, exposure.Probabilities), _folds.TestRows(fold));
                var covariates = Pilot.CovariatesOf(test);
                ArmColumns.Of(Pilot.ArmCount, arm => FitMean(training, arm, thin, own).PredictMean(covariates, own)).Scatter(test, means);
            });
            _scores[key] = scores = new ArmScores(Pilot, means);
        }

        return scores;
    }

    /// <summary>What the design's own learning step gives in a batch, after the units before it were assigned with these probabilities.</summary>
    public FoldPolicies Policies(Design design, int batch, double available, Exposure exposure)
    {
        var units = Exposure.UnitsIn(design.LearnsFrom(batch), design) / design.AlgorithmWith(oracle).Groups;
        var key = (Size: _folds.Rung(units, available), exposure.IsEven, Floor: design.FloorOf(batch), design.HasFrame);
        if (!_policies.TryGetValue(key, out var policies))
        {
            // The design with equal arms shares these fits, and uses only their sum over the arms.
            var learner = new Design(design.N, design.HasCovariates, design.Options);
            var histories = StartsFromPilot(design) ? Histories(design, available).OfFold : null;
            _policies[key] = policies = OfEachFold(design, (fold, own) =>
            {
                var training = _folds.Training(fold, key.Size, exposure.Probabilities);
                return (learner.With(histories?[fold]).AlgorithmWith(oracle).LearnGroup(training, key.Floor, own), training.Rows);
            });
        }

        return policies;
    }

    /// <summary>What the pilot teaches the first batch as its history; null if it is not used as one.</summary>
    public FoldPolicies? FirstPolicies(Design design, double available) => StartsFromPilot(design) ? Histories(design, available).Untested : null;

    private bool StartsFromPilot(Design design) => weighted.IsHistory && design.HasFrame;

    /// <summary>A fold's history is the rows outside it. Its later fits must reuse those rows, so a real experiment learns somewhat more.</summary>
    private (FittedHistory[] OfFold, FoldPolicies Untested) Histories(Design design, double available)
    {
        if (!_histories.TryGetValue(available, out var known))
        {
            var histories = new FittedHistory[Folds];
            var untested = OfEachFold(design, (fold, own) =>
            {
                var rows = _folds.Others(fold, available);
                histories[fold] = design.WithHistory(WeightedPilot.AsHistory(rows), oracle, own).History!;
                return (NoiseBelief.Untested(design.Arms, histories[fold]), rows.Rows);
            });
            _histories[available] = known = (histories, untested);
        }

        return known;
    }

    private FoldPolicies OfEachFold(Design design, Func<int, RunContext, (IAllocation Allocation, int RowsSeen)> learn)
    {
        var heldOut = ArmColumns.Zeros(Pilot.ArmCount, Pilot.Rows);
        var (onProbe, rowsSeen) = (new ArmColumns[Folds], new int[Folds]);
        var probeWeights = weighted.Weights.Gather(Probe);
        ForEachFold((fold, own) =>
        {
            (var allocation, rowsSeen[fold]) = learn(fold, own);
            onProbe[fold] = Allocate(allocation, Probe, own);

            // The folds' rows will share one budget, so their sds need one scale.
            var scale = design.HasFrame ? probeWeights.Sum() / onProbe[fold].Times(probeWeights).Sums().Sum() : 1;
            var test = _folds.TestRows(fold);
            Allocate(allocation, test, own).Times(Array.ConvertAll(test, _ => scale)).Scatter(test, heldOut);
        });
        return new FoldPolicies(heldOut, onProbe, rowsSeen.Average() / Pilot.Rows);
    }

    private FittedOracle FitMean(Trial training, int arm, bool thin, RunContext own)
    {
        var rows = ArmRows.OrAll(training, arm, [.. Enumerable.Range(0, training.Rows)]);
        return oracle!.Train(ArmRows.Task(training, thin ? ArmRows.Thin(training, rows, own) : rows, own, meanOnly: true));
    }

    private ArmColumns Allocate(IAllocation allocation, int[] rows, RunContext own)
    {
        var probabilities = ArmColumns.Zeros(Pilot.ArmCount, rows.Length);
        allocation.Allocate(Pilot.CovariatesOf(rows), probabilities, own);
        return probabilities;
    }

    private void ForEachFold(Action<int, RunContext> fit) => context.For(Folds, fold => fit(fold, context.Child("pilot fit", fold, Folds)));
}
