using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Ensemble;

/// <summary>
/// Stacks learners with different strengths by held-out loss, and fits no more of them than the task needs:
/// the scouts alone if they are enough, and on many rows only the members that earn weight in a race on a sample.
/// </summary>
internal sealed class AutoLearner : ILearner
{
    private const int MostRowsForAll = 12_000;
    private const int RaceRows = 8000;
    private const double LeastWeightToKeep = 0.08;

    // Under tails this heavy, held-out loss cannot tell members apart, and choosing among them only adds noise.
    private const double LeastPowerToStack = 1.5;

    private static readonly Member[] Field = [.. Enum.GetValues<Member>().Except([Member.Outline, Member.QuickTrees, Member.Touched])];

    public LearnerFit Fit(LearningTask task) =>
        task.ResidualPower < LeastPowerToStack
            ? Forest.Soft(task)
            : Blend(task, Scouting.Settle(task) ?? new MemberFits(task).Add(task.Rows > MostRowsForAll ? Race(task) : Field));

    private static HashSet<Member> Race(LearningTask task)
    {
        var raced = new MemberFits(task.Head(Math.Min(RaceRows, task.Rows / 3))).Add(Field);
        var winners = raced.Fits.Keys.Zip(raced.Weights()).Where(pair => pair.Second >= LeastWeightToKeep).Select(pair => pair.First).ToHashSet();

        // Detail that the sample was too small to show is left to the trees on the residuals.
        HashSet<Member> kept = [Member.Constant, Member.Strata, Member.Additive, Member.Corrected, .. winners];
        kept.UnionWith(winners.Overlaps([Member.Corrected, Member.Refined]) ? [Member.GaussianProcess] : []);
        kept.UnionWith(task.IsVariance || winners.Overlaps([Member.Forest, Member.PrunedForest, Member.Neighbours]) ? [Member.DeepTrees] : []);
        return kept;
    }

    private static LearnerFit Blend(LearningTask task, MemberFits members)
    {
        LearnerFit[] fits = [.. members.Fits.Values];
        var (handicaps, weights) = (members.Handicaps(), members.Weights());
        return Stack.Combine(fits, weights, reweight: rowWeights =>
        {
            var worthRefitting = fits.Where((fit, i) => fit.Reweight is not null && (weights[i] > 0 || task.Rows <= MostRowsForAll));
            LearnerFit[] all = [.. fits, .. worthRefitting.Select(fit => fit.Reweight!(rowWeights))];
            return Stack.Combine(all, Stack.Weigh(task, all, [.. handicaps, .. new double[all.Length - fits.Length]], rowWeights));
        });
    }
}
