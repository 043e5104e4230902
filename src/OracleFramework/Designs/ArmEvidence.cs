namespace OracleFramework.Designs;

/// <summary>What one arm's rows say about its noise, all of it out of sample.</summary>
/// <param name="Squares">Squared held-out residuals.</param>
/// <param name="Weights">One over the probability that the row had of this arm.</param>
/// <param name="OwnSd">This arm's σ̂ at the row, fitted without it.</param>
/// <param name="OtherSd">The other arm's σ̂ at the row.</param>
internal sealed record ArmEvidence(double[] Squares, double[] Weights, double[] OwnSd, double[] OtherSd)
{
    public int Count => Squares.Length;

    /// <summary>The residual variance over the population, and its standard error.</summary>
    public (double Variance, double Error) Noise()
    {
        double total = 0, sum = 0, spread = 0;
        for (var i = 0; i < Count; i++)
        {
            (total, sum) = (total + Weights[i], sum + (Weights[i] * Squares[i]));
        }

        for (var i = 0; i < Count && sum > 0; i++)
        {
            var relative = Weights[i] * ((Squares[i] / sum) - (1 / total));
            spread += relative * relative;
        }

        return (sum / total, sum / total * Math.Sqrt(spread * Count / (Count - 1)));
    }
}
