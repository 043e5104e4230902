namespace OracleFramework.Designs;

/// <summary>A probability of treatment e(x).</summary>
internal interface IAllocation
{
    double[] Probabilities(Covariates units, RunContext? context);
}
