namespace OracleFramework.Oracles;

/// <summary>The usual way to fit an oracle.</summary>
public static class OracleExtensions
{
    /// <summary>Fits the mean and sd, and returns a model whose predictions are checked.</summary>
    public static FittedOracle Train(this IOracle oracle, Covariates covariates, ReadOnlyMemory<double> outcomes, RunContext? context = null) =>
        oracle.Train(new OracleTask(covariates, outcomes, context));

    /// <summary>Fits the task, and returns a model whose predictions are checked.</summary>
    public static FittedOracle Train(this IOracle oracle, OracleTask task) => FittedOracle.Fit(oracle, task);
}
