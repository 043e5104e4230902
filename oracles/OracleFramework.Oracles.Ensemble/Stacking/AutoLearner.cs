using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Smoothers;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>Fits learners with different strengths and stacks them by held-out loss. On many rows, only those that earn weight on a sample see them all.</summary>
internal sealed class AutoLearner : ILearner
{
    private const int MostRowsForAll = 20_000;
    private const int ScreeningRows = 8000;
    private const double LeastWeightToKeep = 0.08;
    private const int LeastRowsForTrees = 40;
    private const int LeastRowsForDeepTrees = 200;
    private const int MostCells = 64;
    private const int MostProcessFeatures = 32;

    // A feature with less than this share of the top feature's gain in the trees is left out of the neighbour search.
    private const double RelevantGain = 0.1;

    private static readonly OracleRegistry Learners = OracleRegistry.Baselines.AddSmoothers();

    private enum Member
    {
        Constant,
        Strata,
        Additive,
        GaussianProcess,
        SharpTrees,
        ShallowTrees,
        DeepTrees,
        Forest,
        PrunedForest,
        Neighbours,
        Corrected,
        Refined,
    }

    public LearnerFit Fit(LearningTask task)
    {
        var wanted = Enum.GetValues<Member>().ToHashSet();
        if (task.Rows > MostRowsForAll)
        {
            var sample = task.Head(ScreeningRows);
            var screened = FitMembers(sample, wanted);
            var earned = screened
                .Keys.Zip(Stack.Weigh(sample, [.. screened.Values], Handicaps(screened), null))
                .Where(pair => pair.Second >= LeastWeightToKeep)
                .Select(pair => pair.First)
                .ToHashSet();

            // Detail that the sample was too small to show is left to the trees on the residuals.
            wanted = [Member.Constant, Member.Strata, Member.Additive, Member.Corrected, .. earned];
            wanted.UnionWith(earned.Overlaps([Member.Corrected, Member.Refined]) ? [Member.GaussianProcess] : []);
            wanted.UnionWith(task.IsVariance || earned.Overlaps([Member.Forest, Member.PrunedForest, Member.Neighbours]) ? [Member.DeepTrees] : []);
        }

        return Blend(task, FitMembers(task, wanted));
    }

    /// <summary>Rough learners win on held-out loss by chance more often than smooth ones, and cost more when they do.</summary>
    private static double[] Handicaps(OrderedDictionary<Member, LearnerFit> members) =>
        [
            .. members.Keys.Select(member =>
                member switch
                {
                    Member.SharpTrees or Member.PrunedForest => 1.0,
                    Member.ShallowTrees or Member.DeepTrees or Member.Forest or Member.Neighbours or Member.Corrected or Member.Refined => 5,
                    _ => 0,
                }
            ),
        ];

    private static LearnerFit Blend(LearningTask task, OrderedDictionary<Member, LearnerFit> members)
    {
        LearnerFit[] fits = [.. members.Values];
        var handicaps = Handicaps(members);
        var weights = Stack.Weigh(task, fits, handicaps, null);
        return Stack.Combine(fits, weights, reweight: rowWeights =>
        {
            var worthRefitting = fits.Where((fit, i) => fit.Reweight is not null && (weights[i] > 0 || task.Rows <= MostRowsForAll));
            LearnerFit[] all = [.. fits, .. worthRefitting.Select(fit => fit.Reweight!(rowWeights))];
            return Stack.Combine(all, Stack.Weigh(task, all, [.. handicaps, .. new double[all.Length - fits.Length]], rowWeights));
        });
    }

    private static OrderedDictionary<Member, LearnerFit> FitMembers(LearningTask task, HashSet<Member> wanted)
    {
        var fits = new OrderedDictionary<Member, LearnerFit>();
        void Add(Member member, Func<LearnerFit> fit, bool applies = true)
        {
            if (applies && wanted.Contains(member))
            {
                task.Context.Cancellation.ThrowIfCancellationRequested();
                fits[member] = fit();
            }
        }

        var width = task.Features.Columns;
        var cells = Cells(task);
        Add(Member.Constant, () => Learners.CreateLearner("constant").Fit(task));
        Add(Member.Strata, () => Learners.CreateLearner($"strata:bins={MostCells}").Fit(task), cells <= Math.Min(MostCells, task.Rows / 4));
        Add(Member.Additive, () => Learners.CreateLearner("additive").Fit(task));
        if (cells <= 2)
        {
            return fits;
        }

        var binned = new BinnedFeatures(task.Features, task.Context);
        var gains = new double[width];
        var (hasRows, hasManyRows) = (task.Rows >= LeastRowsForTrees, task.Rows >= LeastRowsForDeepTrees);
        Add(Member.SharpTrees, () => BoostedTrees.Fit(task, binned, BoostingPlan.Sharp, gains), hasRows);
        Add(Member.ShallowTrees, () => BoostedTrees.Fit(task, binned, BoostingPlan.Shallow, gains), hasRows);
        Add(
            Member.DeepTrees,
            () => BoostedTrees.Fit(task, binned, BoostingPlan.Deep(task), gains),
            task.Rows >= ScreeningRows || (hasManyRows && width > 2 && !task.IsVariance)
        );
        int[] ranked = [.. Enumerable.Range(0, width).OrderByDescending(feature => (float)gains[feature])];
        int[] relevant = [.. ranked.Where(feature => gains[feature] >= RelevantGain * gains[ranked[0]]).Order()];
        Add(Member.GaussianProcess, () =>
            ProjectedRegressor.Fit(
                Learners.CreateLearner("gaussian-process"),
                task,
                [.. ranked.Take(gains[ranked[0]] > 0 && hasManyRows ? MostProcessFeatures : width).Order()]
            )
        );
        var forest = new Lazy<Forest>(() => new Forest(task, binned));
        Add(Member.Forest, () => forest.Value.Shrunk(), hasManyRows);
        Add(Member.PrunedForest, () => forest.Value.Pruned(), hasManyRows);
        Add(
            Member.Neighbours,
            () => ProjectedRegressor.Fit(Learners.CreateLearner("knn"), task, relevant),
            hasRows && relevant.Length <= (task.Rows > MostRowsForAll ? 3 : 6)
        );
        var smooth = fits.Where(fit => fit.Key is Member.Additive or Member.GaussianProcess)
            .Select(fit => fit.Value)
            .MinBy(fit => task.MeanLoss(fit.HeldOut.Span))!;
        Add(Member.Corrected, () => Correct(task, binned, smooth), hasManyRows && !task.IsVariance);
        Add(
            Member.Refined,
            () => LocalSwitch.Fit(task, smooth, relevant, Learners),
            task.Rows >= 2 * LeastRowsForDeepTrees && !task.IsVariance && relevant.Length <= 2
        );
        return fits;
    }

    /// <summary>The best smooth fit plus trees on its held-out residuals, for a curve with steps in it.</summary>
    private static LearnerFit Correct(LearningTask task, BinnedFeatures binned, LearnerFit smooth)
    {
        var residuals = task.Targets.ToArray();
        System.Numerics.Tensors.TensorPrimitives.Subtract(residuals, smooth.HeldOut.Span, residuals);
        var trees = BoostedTrees.Fit(
            task with
            {
                Targets = residuals,
            },
            binned,
            task.Rows < ScreeningRows ? BoostingPlan.Deep(task) with { Depth = 3, LearningRate = 0.2 } : BoostingPlan.Deep(task)
        );
        return Stack.Combine([smooth, trees], [1, 1], $"{smooth.Description} corrected by {trees.Description}");
    }

    /// <summary>The number of distinct rows, counted no further than just past the most that strata can serve.</summary>
    private static int Cells(LearningTask task)
    {
        var seen = new List<int>();
        for (var row = 0; row < task.Rows && seen.Count <= MostCells; row++)
        {
            if (!seen.Exists(other => task.Features.Row(other).SequenceEqual(task.Features.Row(row))))
            {
                seen.Add(row);
            }
        }

        return seen.Count;
    }
}
