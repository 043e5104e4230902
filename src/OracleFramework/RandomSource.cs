using System.Numerics;
using System.Runtime.CompilerServices;

namespace OracleFramework;

/// <summary>
/// An independent stream of random numbers named by (seed, purpose, index): xoshiro256++ with a ziggurat for normal draws.
/// Unlike <see cref="Random"/> it is the same on every runtime. It is not thread-safe, and not for secrets.
/// </summary>
public sealed class RandomSource
{
    private const double UnitScale = 1.0 / (1L << 53);
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.004928673233974655;
    private static readonly double[] Edges = BuildEdges();
    private static readonly double[] Heights = Array.ConvertAll(Edges, Density);

    private State _state;

    /// <summary>Starts the stream. Streams that differ in any argument are independent.</summary>
    public RandomSource(long seed, string purpose, long index = 0)
    {
        var key = (ulong)Derive(seed, purpose, index);
        _state = new State { A = Mix(key), B = Mix(key + 1), C = Mix(key + 2), D = Mix(key + 3) };
    }

    /// <summary>A uniform draw from [0, 1).</summary>
    public double NextDouble() => (long)(_state.Next() >> 11) * UnitScale;

    /// <summary>A uniform draw from 0 to <paramref name="count"/> − 1.</summary>
    public int NextInt(int count) => (int)Math.BigMul(_state.Next(), (ulong)count, out _);

    /// <summary>A standard normal draw.</summary>
    public double NextNormal()
    {
        var value = 0.0;
        FillNormal(new Span<double>(ref value));
        return value;
    }

    /// <summary>Fills the span with standard normal draws.</summary>
    public void FillNormal(Span<double> values)
    {
        var state = _state;
        var edges = Edges;
        for (var i = 0; i < values.Length; i++)
        {
            var bits = state.Next();
            var layer = (int)(bits & (Layers - 1));
            var x = ((long)bits >> 10) * UnitScale * edges[layer];
            if (Math.Abs(x) >= edges[layer + 1])
            {
                _state = state;
                x = OutsideCore(x, layer);
                state = _state;
            }

            values[i] = x;
        }

        _state = state;
    }

    /// <summary>The numbers 0 to <paramref name="count"/> − 1 in random order.</summary>
    public int[] Permutation(int count)
    {
        var order = new int[count];
        for (var i = 0; i < count; i++)
        {
            var j = NextInt(i + 1);
            order[i] = order[j];
            order[j] = i;
        }

        return order;
    }

    internal static long Derive(long seed, string purpose, long index)
    {
        var key = Mix((ulong)seed);
        foreach (var letter in purpose)
        {
            key = Mix(key ^ letter);
        }

        return (long)Mix(key ^ Mix((ulong)index));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double OutsideCore(double x, int layer)
    {
        if (layer > 0)
        {
            var height = Heights[layer] + (NextDouble() * (Heights[layer + 1] - Heights[layer]));
            return height < Density(x) ? x : NextNormal();
        }

        while (true)
        {
            var beyond = -Math.Log(1 - NextDouble()) / TailStart;
            if (-2 * Math.Log(1 - NextDouble()) > beyond * beyond)
            {
                return Math.CopySign(TailStart + beyond, x);
            }
        }
    }

    private static double Density(double x) => Math.Exp(-0.5 * x * x);

    private static double[] BuildEdges()
    {
        var edges = new double[Layers + 1];
        edges[0] = LayerArea / Density(TailStart);
        edges[1] = TailStart;
        for (var i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[i - 1]) + Density(edges[i - 1])));
        }

        return edges;
    }

    private static ulong Mix(ulong z)
    {
        z = (z + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private struct State
    {
        public ulong A, B, C, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Next()
        {
            var result = BitOperations.RotateLeft(A + D, 23) + A;
            var shifted = B << 17;
            C ^= A;
            D ^= B;
            B ^= C;
            A ^= D;
            C ^= shifted;
            D = BitOperations.RotateLeft(D, 45);
            return result;
        }
    }
}
