using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Studies;

namespace OracleFramework.Replay;

/// <summary>
/// Treats rows of a past trial as a frame's candidates. A row can only be enrolled in the arm that it had, with logged probability p,
/// so where the policy gives that arm q it is enrolled with probability q/p, or surely if that passes 1. The design then learns from real arms.
/// </summary>
/// <param name="frame">The candidates, in a random order.</param>
/// <param name="draws">A uniform number for each, shared by the designs that are compared.</param>
internal sealed class FrameReplay(Trial frame, double[] draws) : IUnitSource
{
    public TrialLog Log { get; } = new(frame.ArmCount, frame.Rows) { Units = frame.Covariates! };

    /// <summary>
    /// Runs a design. Its variance is measured on every candidate and not only on those enrolled: each has an outcome that neither its policy
    /// nor its means have seen. That is far less noisy, and stays right where q passes p.
    /// </summary>
    public (Trial Trial, ReplayedEffect[] Effects) Run(Contender contender, RunContext context)
    {
        if (!contender.Design.HasFrame)
        {
            return Unadjusted(contender.Design.N);
        }

        var trial = BatchStep.RunAll(contender.Design, contender.Learn, this, context)!;
        var means = contender.Score(trial, context).Means;
        var reached = trial.Probabilities!.Take(Spans.AllRows(frame.Rows));
        for (var row = 0; row < frame.Rows; row++)
        {
            ref var own = ref reached[frame.Arms.Span[row], row];
            own = Math.Min(own, frame.OwnProbability(row));
        }

        return (trial, Effects(new ArmScores(trial with { Probabilities = reached }, means), new ArmScores(frame, means), trial.Probabilities));
    }

    public bool Assign(BatchPolicy policy, RunContext context)
    {
        policy.Allocate(policy.Start, Log.Units.Slice(policy.Start, policy.Size), Log.Probabilities.Slice(policy.Start, policy.Size), context);
        for (var row = policy.Start; row < policy.End; row++)
        {
            var arm = frame.Arms.Span[row];
            Log.Arms[row] = draws[row] * frame.OwnProbability(row) < Log.Probabilities[arm, row] ? arm : Arm.NotEnrolled;
        }

        return true;
    }

    public void Observe(int start, int count) => Log.Observe(start, count, (_, outcomes) => frame.Outcomes.Span.Slice(start, count).CopyTo(outcomes));

    private static double EffectOf(ArmScores scores, int arm) => scores.Values(Contrast.Effect(arm)).Average();

    private (Trial, ReplayedEffect[]) Unadjusted(int n)
    {
        var probabilities = ArmColumns.Zeros(frame.ArmCount, frame.Rows);
        probabilities.Fill(Array.ConvertAll(FixedAllocation.Even(frame.ArmCount).Shares, share => share * n / frame.Rows));
        var scores = ArmScores.WithArmMeans(frame);
        return (frame with { Probabilities = probabilities }, Effects(scores, scores, probabilities));
    }

    private ReplayedEffect[] Effects(ArmScores ofEnrolled, ArmScores ofAll, ArmColumns probabilities) =>
        [.. frame.TreatedArms.Select(arm => new ReplayedEffect(EffectOf(ofEnrolled, arm), Terms(ofAll, arm, probabilities)))];

    private double[] Terms(ArmScores scores, int arm, ArmColumns probabilities)
    {
        var terms = scores.VarianceTermsUnder(probabilities, arm, EffectOf(scores, arm));
        return Array.ConvertAll(terms, term => term / frame.Rows / (frame.Rows - 1));
    }
}
