namespace OracleFramework.Designs;

/// <summary>What one arm's rows say about its noise, all of it out of sample.</summary>
/// <param name="Noise">Its overall level.</param>
/// <param name="Squares">Squared held-out residuals.</param>
/// <param name="Weights">One over the probability that the row had of this arm.</param>
/// <param name="OwnSd">This arm's σ̂ at the row, fitted without it.</param>
/// <param name="OtherSd">The other arm's σ̂ at the row.</param>
internal sealed record ArmEvidence(ArmNoise Noise, double[] Squares, double[] Weights, double[] OwnSd, double[] OtherSd);
