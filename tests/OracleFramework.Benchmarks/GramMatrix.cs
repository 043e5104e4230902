using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace OracleFramework.Benchmarks;

/// <summary>The products of 128 basis functions over 2,000 rows, on one thread: the inner step of the additive model and the Gaussian process.</summary>
public class GramMatrix : IDisposable
{
    private Matrix<double> _theirs;
    private Oracles.Smoothers.Matrix _ours;

    [GlobalSetup]
    public void Fill()
    {
        global::MathNet.Numerics.Control.UseSingleThread();
        var random = new RandomSource(1, "benchmark");
        _ours = new Oracles.Smoothers.Matrix(128, 2000);
        _theirs = Matrix<double>.Build.Dense(128, 2000, (row, column) => _ours[row, column] = random.NextNormal());
    }

    [Benchmark(Baseline = true)]
    public void Ours() => _ours.Gram().Dispose();

    [Benchmark]
    public Matrix<double> MathNet() => _theirs.TransposeAndMultiply(_theirs);

    public void Dispose()
    {
        _ours?.Dispose();
        GC.SuppressFinalize(this);
    }
}
