using BenchmarkDotNet.Attributes;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.LightGbm;
using OracleFramework.Hosting;
using OracleFramework.Oracles;
using OracleFramework.Simulation;

namespace OracleFramework.Benchmarks;

/// <summary>The lightgbm oracle's mean fit on a million rows of ten covariates, against ML.NET's own training of the same trees.</summary>
public class LightGbmOverhead
{
    private SyntheticTrial _data;
    private Row[] _rows;

    [GlobalSetup]
    public void Draw()
    {
        _data = Scenarios.Find("friedman").Generate(1_000_000, 0.5, seed: 1);
        _rows =
        [
            .. _data
                .TreatedOutcomes.ToArray()
                .Select(
                    (outcome, row) =>
                        new Row
                        {
                            Label = (float)outcome,
                            Features = [.. _data.Trial.Covariates.Columns.Select(column => (float)column.Numbers.Span[row])],
                        }
                ),
        ];
    }

    [Benchmark(Baseline = true)]
    public object MLNet()
    {
        var context = new MLContext(seed: 1);
        var options = new LightGbmRegressionTrainer.Options
        {
            NumberOfIterations = 100,
            NumberOfLeaves = 31,
            LearningRate = 0.1,
            NumberOfThreads = Environment.ProcessorCount,
            Deterministic = true,
            ForceColumnWise = true,
        };
        return context.Regression.Trainers.LightGbm(options).Fit(context.Data.LoadFromEnumerable(_rows));
    }

    [Benchmark]
    public object Ours() =>
        BuiltInOracles
            .Registry.Create("lightgbm:trees=100:leaves=31:learningRate=0.1")
            .Train(new OracleTask(_data.Trial.Covariates, _data.TreatedOutcomes) { MeanOnly = true });

    private sealed class Row
    {
        public float Label { get; init; }

        [VectorType(10)]
        public float[] Features { get; init; }
    }
}
