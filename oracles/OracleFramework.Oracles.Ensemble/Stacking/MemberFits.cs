using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Smoothers;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>The members fitted to one task so far, and the work that they share.</summary>
internal sealed class MemberFits(LearningTask task)
{
    private const int LeastRowsForTrees = 40;
    private const int LeastRowsForForests = 200;
    private const int LeastRowsToRefine = 400;
    private const int ManyRows = 8000;
    private const int MostRowsForWideSearch = 20_000;
    private const int MostCells = 64;
    private const int MostProcessFeatures = 32;
    private const int OutlineCosines = 4;

    // A feature with less than this share of the top feature's gain in the trees is left out of the neighbour search.
    private const double RelevantGain = 0.1;

    private static readonly OracleRegistry Learners = OracleRegistry.Baselines.AddSmoothers();

    private readonly int _cells = CountCells(task);
    private readonly double[] _gains = new double[task.Features.Columns];

    public SortedDictionary<Member, LearnerFit> Fits { get; } = [];

    private BinnedFeatures Binned => field ??= new BinnedFeatures(task.Features, task.Context);

    private Forest Forest => field ??= new Forest(task, Binned);

    private int Width => task.Features.Columns;

    /// <summary>Fits those of the members that suit the task and are not fitted yet. The trees come first, since their gains choose features for others.</summary>
    public MemberFits Add(IEnumerable<Member> members)
    {
        foreach (var member in members.Order())
        {
            if (!Fits.ContainsKey(member) && Suits(member))
            {
                task.Context.Cancellation.ThrowIfCancellationRequested();
                Fits[member] = Fit(member);
            }
        }

        return this;
    }

    /// <summary>Rough learners win on held-out loss by chance more often than smooth ones, and cost more when they do.</summary>
    public double[] Handicaps() =>
        [
            .. Fits.Keys.Select(member =>
                member switch
                {
                    Member.Constant or Member.Strata or Member.Outline or Member.Additive or Member.GaussianProcess => 0,
                    Member.QuickTrees or Member.SharpTrees or Member.PrunedForest => 1.0,
                    _ => 5,
                }
            ),
        ];

    public double[] Weights() => Stack.Weigh(task, [.. Fits.Values], Handicaps(), null);

    /// <summary>The number of distinct rows, counted no further than just past the most that strata can serve.</summary>
    private static int CountCells(LearningTask task)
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

    private bool Suits(Member member) =>
        member switch
        {
            Member.Constant or Member.Outline or Member.Additive => true,
            Member.Strata => _cells <= Math.Min(MostCells, task.Rows / 4),
            _ when _cells <= 2 => false,
            Member.GaussianProcess => true,
            Member.QuickTrees or Member.SharpTrees or Member.ShallowTrees => task.Rows >= LeastRowsForTrees,
            Member.DeepTrees => task.Rows >= ManyRows || (task.Rows >= LeastRowsForForests && Width > 2 && !task.IsVariance),
            Member.Forest or Member.PrunedForest => task.Rows >= LeastRowsForForests,
            Member.Neighbours => task.Rows >= LeastRowsForTrees && Relevant().Length <= (task.Rows > MostRowsForWideSearch ? 3 : 6),
            Member.Touched or Member.Corrected => task.Rows >= LeastRowsForForests && !task.IsVariance,
            _ => task.Rows >= LeastRowsToRefine && !task.IsVariance && Relevant().Length <= 2,
        };

    private LearnerFit Fit(Member member) =>
        member switch
        {
            Member.Constant => Learners.CreateLearner("constant").Fit(task),
            Member.Strata => Learners.CreateLearner($"strata:bins={MostCells}").Fit(task),
            Member.Outline => Learners.CreateLearner($"additive:terms={OutlineCosines}").Fit(task),
            Member.Additive => Learners.CreateLearner("additive").Fit(task),
            Member.QuickTrees => BoostedTrees.Fit(task, Binned, BoostingPlan.Quick),
            Member.Touched => Correct(Fits[Member.Outline], BoostingPlan.Quick),
            Member.SharpTrees => BoostedTrees.Fit(task, Binned, BoostingPlan.Sharp, _gains),
            Member.ShallowTrees => BoostedTrees.Fit(task, Binned, BoostingPlan.Shallow, _gains),
            Member.DeepTrees => BoostedTrees.Fit(task, Binned, BoostingPlan.Deep(task), _gains),
            Member.GaussianProcess => ProjectedRegressor.Fit(Learners.CreateLearner("gaussian-process"), task, ProcessFeatures()),
            Member.Forest => Forest.Shrunk(),
            Member.PrunedForest => Forest.Pruned(),
            Member.Neighbours => ProjectedRegressor.Fit(Learners.CreateLearner("knn"), task, Relevant()),
            Member.Corrected => Correct(
                BestSmooth(),
                task.Rows < ManyRows ? BoostingPlan.Deep(task) with { Depth = 3, LearningRate = 0.2 } : BoostingPlan.Deep(task)
            ),
            _ => LocalSwitch.Fit(task, BestSmooth(), Relevant(), Learners),
        };

    private int[] Relevant() => [.. Enumerable.Range(0, Width).Where(feature => _gains[feature] >= RelevantGain * _gains.Max())];

    private int[] ProcessFeatures()
    {
        var ranked = Enumerable.Range(0, Width).OrderByDescending(feature => (float)_gains[feature]);
        return [.. ranked.Take(_gains.Max() > 0 && task.Rows >= LeastRowsForForests ? MostProcessFeatures : Width).Order()];
    }

    private LearnerFit BestSmooth() =>
        Fits.Where(fit => fit.Key is Member.Additive or Member.GaussianProcess).Select(fit => fit.Value).MinBy(fit => task.MeanLoss(fit.HeldOut.Span))!;

    /// <summary>A smooth fit plus trees on its held-out residuals, for a curve with steps or interactions in it.</summary>
    private LearnerFit Correct(LearnerFit smooth, BoostingPlan plan)
    {
        var residuals = task.Targets.ToArray();
        System.Numerics.Tensors.TensorPrimitives.Subtract(residuals, smooth.HeldOut.Span, residuals);
        var trees = BoostedTrees.Fit(task with { Targets = residuals }, Binned, plan);
        return Stack.Combine([smooth, trees], [1, 1], $"{smooth.Description} corrected by {trees.Description}");
    }
}
