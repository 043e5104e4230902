using OracleFramework.Designs;

namespace OracleFramework.Planning;

/// <summary>A pilot as it stands for the experiment's units.</summary>
/// <param name="Trial">Its rows. Each row's probabilities are over its weight, as if it had been sampled from those units at that rate.</param>
/// <param name="Weights">See <see cref="FrameWeights"/>.</param>
/// <param name="IsHistory">Whether a design with a frame also starts from these rows.</param>
internal sealed record WeightedPilot(Trial Trial, double[] Weights, bool IsHistory)
{
    public static WeightedPilot Of(Trial pilot, double[] weights, bool isHistory) =>
        new(pilot with { Probabilities = pilot.Probabilities!.Times(Array.ConvertAll(weights, weight => 1 / weight)) }, weights, isHistory);

    public static History AsHistory(Trial rows) => new() { Outcomes = rows.Outcomes, Covariates = rows.Covariates, Arms = rows.Arms };

    public double MeanOf(double[] values) => values.Zip(Weights, (value, weight) => value * weight).Average();
}
