namespace OracleFramework.Oracles;

/// <summary>The exponents at which an oracle's squared errors fall with m rows.</summary>
/// <param name="Alpha">E(μ̂ − μ)² falls like m^−α.</param>
/// <param name="Beta">E(σ̂ − σ)² falls like m^−β.</param>
public sealed record ConvergenceRates(double Alpha, double Beta)
{
    /// <summary>α = β = 1: a model with finitely many parameters that contains the truth.</summary>
    public static ConvergenceRates Parametric { get; } = new(1, 1);

    /// <summary>α = β = 2/(2 + d): the minimax rate for Lipschitz functions of d covariates.</summary>
    public static ConvergenceRates Lipschitz(int dimension) => new(2.0 / (2 + dimension), 2.0 / (2 + dimension));
}
