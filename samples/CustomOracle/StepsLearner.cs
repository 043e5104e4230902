using OracleFramework.Oracles.Learning;

namespace CustomOracle;

/// <summary>Tries each feature and number of steps, and keeps the least leave-one-out loss. The same code learns the mean and the variance.</summary>
internal sealed class StepsLearner(int? fixedSteps) : ILearner
{
    public LearnerFit Fit(LearningTask task)
    {
        int[] candidates = fixedSteps is { } given ? [given] : [1, 2, 4, 8, 16, 32];
        return Enumerable
            .Range(0, task.Features.Columns)
            .SelectMany(feature => candidates.Select(steps => Fit(task, feature, steps)))
            .MinBy(fit => task.MeanLoss(fit.HeldOut.Span))!;
    }

    private static LearnerFit Fit(LearningTask task, int feature, int steps)
    {
        var targets = task.Targets.ToArray();
        var stepOfRow = Array.ConvertAll(task.Features.Column(feature), value => StepFunction.StepOf(value, steps));

        // Each step starts with one imaginary row at the overall mean, so none is ever empty.
        double[] sums = [.. Enumerable.Repeat(targets.Average(), steps)],
            counts = [.. Enumerable.Repeat(1.0, steps)];
        for (var row = 0; row < targets.Length; row++)
        {
            sums[stepOfRow[row]] += targets[row];
            counts[stepOfRow[row]]++;
        }

        var function = new StepFunction(feature, [.. sums.Zip(counts, (sum, count) => sum / count)]);
        return new LearnerFit(function, $"steps ({steps})", () =>
            [.. stepOfRow.Select((step, row) => (sums[step] - targets[row]) / (counts[step] - 1))]
        );
    }
}
