using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework;

/// <summary>
/// An independent stream of random numbers named by (seed, purpose, index): xoshiro256++ with a ziggurat for normal draws.
/// Unlike <see cref="Random"/> it is the same on every runtime. It is not thread-safe, and not for secrets.
/// </summary>
public sealed class RandomSource
{
    internal const double UnitScale = 1.0 / (1L << 53);
    private const int LeastForLanes = 32;

    private State _state;

    /// <summary>Starts the stream. Streams that differ in any argument are independent.</summary>
    public RandomSource(long seed, string purpose, long index = 0)
    {
        var key = (ulong)Derive(seed, purpose, index);
        _state = new State
        {
            A = Mix(key),
            B = Mix(key + 1),
            C = Mix(key + 2),
            D = Mix(key + 3),
        };
    }

    /// <summary>A uniform draw from [0, 1).</summary>
    public double NextDouble() => (long)(_state.Next() >> 11) * UnitScale;

    /// <summary>A uniform draw from 0 to <paramref name="count"/> − 1.</summary>
    public int NextInt(int count) => (int)Math.BigMul(_state.Next(), (ulong)count, out _);

    /// <summary>A standard normal draw.</summary>
    public double NextNormal() => Ziggurat.Draw(this);

    /// <summary>Fills the span with standard normal draws. This is faster than drawing them one by one, and gives other values.</summary>
    public void FillNormal(Span<double> values)
    {
        var blocks = values.Length >= LeastForLanes ? MemoryMarshal.Cast<double, Vector256<double>>(values) : [];
        if (!blocks.IsEmpty)
        {
            Ziggurat.Fill(blocks, this);
        }

        foreach (ref var value in values[(4 * blocks.Length)..])
        {
            value = NextNormal();
        }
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

    internal ulong NextBits() => _state.Next();

    internal static ulong Mix(ulong z)
    {
        z = (z + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private struct State
    {
        public ulong A,
            B,
            C,
            D;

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
