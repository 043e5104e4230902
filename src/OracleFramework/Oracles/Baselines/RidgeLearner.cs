using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Baselines;

/// <summary>Ridge regression with a free intercept. One eigendecomposition gives the exact leave-one-out loss of every penalty.</summary>
internal sealed class RidgeLearner(double? fixedPenalty) : ILearner
{
    private const int MostTuningRows = 50_000;

    public LearnerFit Fit(LearningTask task)
    {
        var basis = new PrincipalAxes(task);

        // The last penalty is in effect infinite: the constant fit.
        double[] penalties = fixedPenalty is { } given ? [given] : [1e-6, .. Enumerable.Range(-2, 15).Select(step => Math.Pow(10, step / 2.0)), 1e12];
        var losses = new double[penalties.Length];
        if (penalties.Length > 1)
        {
            var shrinkages = Array.ConvertAll(penalties, basis.Inverses);
            var scores = new double[basis.Count];
            for (var row = 0; row < Math.Min(task.Rows, MostTuningRows); row++)
            {
                basis.Project(row, scores);
                for (var p = 0; p < penalties.Length; p++)
                {
                    losses[p] += task.Loss(task.Targets.Span[row], basis.LeaveOut(row, scores, shrinkages[p]).Prediction);
                }
            }
        }

        var penalty = penalties[Array.IndexOf(losses, losses.Min())];
        var inverses = basis.Inverses(penalty);
        double[] heldOut = new double[task.Rows],
            noiseShares = new double[task.Rows];
        task.Context.ForBlocks(task.Rows, 16_384, (start, count) =>
        {
            var scores = new double[basis.Count];
            for (var row = start; row < start + count; row++)
            {
                basis.Project(row, scores);
                (heldOut[row], noiseShares[row]) = basis.LeaveOut(row, scores, inverses);
            }
        });
        return new LearnerFit(basis.Regressor(inverses), FormattableString.Invariant($"linear (penalty = {penalty:G3})"), () => heldOut)
        {
            NoiseShares = noiseShares,
        };
    }
}
