using Microsoft.ML;
using OracleFramework.Hosting;

namespace OracleFramework.MLNet;

/// <summary>Oracles in the catalog, as <c>mlContext.Regression.Trainers.Oracle(…)</c>.</summary>
public static class OracleCatalog
{
    /// <summary>An estimator that adds the columns <c>Mean</c> and <c>Sd</c>.</summary>
    /// <param name="catalog">The regression trainers.</param>
    /// <param name="oracle">A built-in oracle, such as <c>lightgbm</c> or <c>knn:k=30</c>.</param>
    /// <param name="labelColumnName">The column of outcomes.</param>
    /// <param name="inputColumnNames">The covariates. If none is named, <c>Features</c>.</param>
    public static OracleEstimator Oracle(
        this RegressionCatalog.RegressionTrainers catalog,
        string oracle,
        string labelColumnName = "Label",
        params string[] inputColumnNames
    )
    {
        var options = new OracleEstimatorOptions { Oracle = BuiltInOracles.Registry.Create(oracle), LabelColumnName = labelColumnName };
        return catalog.Oracle(inputColumnNames.Length == 0 ? options : options with { InputColumnNames = inputColumnNames });
    }

    /// <summary>An estimator that adds a mean and an sd column, with any oracle.</summary>
    public static OracleEstimator Oracle(this RegressionCatalog.RegressionTrainers catalog, OracleEstimatorOptions options) => new(options);
}
