using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework;

/// <summary>Normal draws by the ziggurat method: a uniform point in a random layer, which nearly always lies in the layer's core and is accepted at once.</summary>
internal static class Ziggurat
{
    private const int Run = 64;

    // Layers of equal area under the density, the lowest with the tail.
    private const int Layers = 1024;
    private const double TailStart = 4.038849846109505;
    private const double LayerArea = 0.0012263246463530852;
    private static readonly double[] Edges = BuildEdges();
    private static readonly double[] Heights = Array.ConvertAll(Edges, Density);

    public static double Draw(RandomSource random)
    {
        var bits = random.NextBits();
        var layer = (int)(bits & (Layers - 1));
        var x = ((long)bits >> 10) * RandomSource.UnitScale * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : OutsideCore(x, layer, random);
    }

    /// <summary>Four generators, seeded from the given one, run side by side. The rare draws outside a core are finished afterwards.</summary>
    public static void Fill(Span<Vector256<double>> blocks, RandomSource random)
    {
        Span<Vector256<ulong>> state = stackalloc Vector256<ulong>[4],
            layers = stackalloc Vector256<ulong>[Run];
        Span<byte> outside = stackalloc byte[Run];
        foreach (ref var word in MemoryMarshal.Cast<Vector256<ulong>, ulong>(state))
        {
            word = RandomSource.Mix(random.NextBits());
        }

        for (var start = 0; start < blocks.Length; start += Run)
        {
            var run = blocks.Slice(start, Math.Min(Run, blocks.Length - start));
            var flags = outside[..run.Length];
            DrawLanes(state, run, layers, flags, Edges);
            for (int block; (block = flags.IndexOfAnyExcept((byte)0)) >= 0; flags[block] &= (byte)(flags[block] - 1))
            {
                var lane = BitOperations.TrailingZeroCount(flags[block]);
                run[block] = run[block].WithElement(lane, OutsideCore(run[block][lane], (int)layers[block][lane], random));
            }
        }
    }

    /// <summary>xoshiro256++ in each lane. It makes no call, so that the state stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void DrawLanes(
        Span<Vector256<ulong>> state,
        Span<Vector256<double>> run,
        Span<Vector256<ulong>> layers,
        Span<byte> outside,
        double[] edges
    )
    {
        Vector256<ulong> d = state[3],
            c = state[2],
            b = state[1],
            a = state[0];
        for (var i = 0; i < run.Length; i++)
        {
            Vector256<ulong> sum = a + d,
                bits = ((sum << 23) | (sum >> 41)) + a,
                shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = (d << 45) | (d >> 19);

            // The top 52 bits under the exponent of 2 are uniform on [2, 4).
            run[i] = ((bits >> 12) | Vector256.Create(2.0).AsUInt64()).AsDouble() - Vector256.Create(3.0);
            layers[i] = bits & Vector256.Create(Layers - 1UL);
        }

        (state[0], state[1], state[2], state[3]) = (a, b, c, d);
        ref var edge = ref edges[0];
        var isEven = Vector256.Create(-1L, 0, -1, 0).AsDouble();
        for (var i = 0; i < run.Length; i++)
        {
            // One load gives a layer's width and, next to it, its core's.
            ref var layer = ref Unsafe.As<Vector256<ulong>, ulong>(ref layers[i]);
            var even = Vector256.Create(
                Vector128.LoadUnsafe(ref edge, (nuint)layer),
                Vector128.LoadUnsafe(ref edge, (nuint)Unsafe.Add(ref layer, 2))
            );
            var odd = Vector256.Create(
                Vector128.LoadUnsafe(ref edge, (nuint)Unsafe.Add(ref layer, 1)),
                Vector128.LoadUnsafe(ref edge, (nuint)Unsafe.Add(ref layer, 3))
            );
            var widths = Vector256.ConditionalSelect(isEven, even, Vector256.Shuffle(odd, Vector256.Create(0L, 0, 2, 2)));
            var cores = Vector256.ConditionalSelect(isEven, Vector256.Shuffle(even, Vector256.Create(1L, 1, 3, 3)), odd);
            outside[i] = (byte)Vector256.GreaterThanOrEqual(Vector256.Abs(run[i] *= widths), cores).ExtractMostSignificantBits();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double OutsideCore(double x, int layer, RandomSource random)
    {
        if (layer > 0)
        {
            var height = Heights[layer] + (random.NextDouble() * (Heights[layer + 1] - Heights[layer]));
            return height < Density(x) ? x : Draw(random);
        }

        while (true)
        {
            var beyond = -Math.Log(1 - random.NextDouble()) / TailStart;
            if (-2 * Math.Log(1 - random.NextDouble()) > beyond * beyond)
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
}
