using BenchmarkDotNet.Attributes;
using OracleFramework.Hosting;
using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace OracleFramework.Benchmarks;

/// <summary>The time for one row's mean, in a block, from a model of 2,000 rows and two covariates.</summary>
[MemoryDiagnoser]
public class Prediction
{
    private const int Rows = 2000;
    private FittedOracle _model;
    private Covariates _queries;

    [Params("knn:k=30", "kernel", "local-linear", "gaussian-process", "lightgbm:trees=100:leaves=31", "auto")]
    public string Oracle { get; set; }

    [GlobalSetup]
    public void Fit()
    {
        var scenario = Scenarios.Find("smooth-2d");
        var training = scenario.Generate(Rows, 0.5, seed: 1);
        _model = BuiltInOracles.Registry.Create(Oracle).Train(training.Trial.Covariates, training.TreatedOutcomes);
        _queries = scenario.Generate(Rows, 0.5, seed: 2).Trial.Covariates;
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public double[] Mean() => _model.PredictMean(_queries);
}
