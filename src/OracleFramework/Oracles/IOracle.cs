namespace OracleFramework.Oracles;

/// <summary>Learns the mean μ(x) and standard deviation σ(x) of an outcome. Implementations are thread-safe and keep no state between fits.</summary>
public interface IOracle
{
    /// <summary>The name shown in results and errors.</summary>
    string Name { get; }

    /// <summary>Fits on these rows alone. The same rows and seed give the same model at any thread count.</summary>
    IOracleModel Fit(OracleTask task);

    /// <summary>The rates that the oracle claims for this many covariates, if it claims any.</summary>
    ConvergenceRates? DeclaredRates(int dimension) => null;
}
