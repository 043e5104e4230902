using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Baselines;

/// <summary>The mean of the targets. As an oracle it gives exactly the sample mean and sd.</summary>
internal sealed class ConstantLearner : ILearner
{
    public NoiseMethod DefaultNoise => NoiseMethod.Squares;

    public LearnerFit Fit(LearningTask task)
    {
        var mean = Moments.Of(task.Targets.Span).Mean;
        return new LearnerFit(new LinearRegressor(mean, []), "constant", () =>
            Array.ConvertAll(task.Targets.ToArray(), target => mean - ((target - mean) / (task.Rows - 1)))
        )
        {
            NeverNegative = true,
            NoiseShares = Enumerable.Repeat(1 - (1.0 / task.Rows), task.Rows).ToArray(),
        };
    }
}
