using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;

namespace OracleFramework.Benchmarks;

/// <summary>The time for one standard normal draw.</summary>
public class NormalDraws
{
    private const int Count = 2048;
    private readonly double[] _values = new double[Count];
    private readonly RandomSource _ours = new(1, "benchmark");
    private readonly Random _theirs = new(1);

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void Ours() => _ours.FillNormal(_values);

    [Benchmark(OperationsPerInvoke = Count)]
    public void MathNet() => Normal.Samples(_theirs, _values, 0, 1);
}
