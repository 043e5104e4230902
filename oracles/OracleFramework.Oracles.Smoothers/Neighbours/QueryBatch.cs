using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// Eight nearby queries, one to a vector lane. Each lane adjusts a squared radius until exactly k single-precision distances lie within it.
/// A lane is in doubt if it finds no such radius, or a point lies too near that radius to be sure of.
/// </summary>
internal sealed class QueryBatch(PointColumns points) : IDisposable
{
    public const int Lanes = 8;
    private const int MostGuesses = 20;
    private const float RoundOff = 2.4e-7f;
    private const float RetryGrowth = 1.7f;

    // Keeps the first radius clear of the reach and of the farthest point, where it would be in doubt.
    private const float Clearance = 1.01f;

    private readonly BatchCandidates _candidates = new(points);
    private readonly Vector256<float>[] _queries = new Vector256<float>[points.PaddedWidth];

    // A bound on the error that rounding the coordinates puts in a distance.
    private Vector256<float> _error;

    // Squared radii that hold at least the next k, and the number of points that they hold.
    private Vector256<float> _radii;
    private Vector256<float> _held;
    private Vector256<float> _doubt;

    // The squared distance within which every point is a candidate.
    private float _reach;

    /// <summary>A bit for each lane whose sums since <see cref="Start"/> cannot be trusted.</summary>
    public uint LanesInDoubt => _doubt.ExtractMostSignificantBits();

    public bool IsAllInDoubt => LanesInDoubt == (1 << Lanes) - 1;

    /// <summary>Takes up to eight rows, and widens the guessed reach until each has <paramref name="mostK"/> candidates within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(FeatureMatrix queries, ReadOnlySpan<int> rows, int mostK, float reach)
    {
        Load(queries, rows);
        _doubt = default;
        for (; ; reach *= RetryGrowth)
        {
            _candidates.Find(_queries, reach);
            _reach = _candidates.Count == points.Count ? float.PositiveInfinity : reach;
            _radii = Vector256.MinNative(Vector256.Create(_reach / Clearance), _candidates.Farthest * Clearance);
            _held = _candidates.CountWithin(_radii);
            if (!float.IsFinite(_reach) || Vector256.GreaterThanOrEqualAll(_held, Vector256.Create((float)mostK)))
            {
                return;
            }
        }
    }

    /// <summary>Writes each lane's sum of the values of its k nearest points, and returns the squared radii. k must fall from call to call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<float> SumNearest(int k, double[] values, Span<double> sums)
    {
        var wanted = Vector256.Create((float)k);
        ShrinkTo(wanted);
        var margin = (_error * ((2 * Vector256.Sqrt(_radii)) + _error)) + (RoundOff * points.Width * _radii);
        var (inner, outer) = (_radii - margin, _radii + margin);
        _doubt |= ~(
            Vector256.Equals(_candidates.CountWithin(inner), wanted)
            & Vector256.Equals(_candidates.CountWithin(outer), wanted)
            & Vector256.LessThanOrEqual(outer, Vector256.Create(_reach))
        );
        _candidates.SumWithin(_radii, values, sums);
        return _radii;
    }

    public void Dispose() => _candidates.Dispose();

    /// <summary>Roughly proportional to the squared radius that holds a count of evenly spread points. A float's bits are nearly its logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Extent(Vector256<float> count, float power)
    {
        var one = Vector256<float>.One.AsInt32();
        var logarithm = Vector256.ConvertToSingle((count + Vector256.Create(0.5f)).AsInt32() - one);
        return (Vector256.ConvertToInt32Native(logarithm * power) + one).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(FeatureMatrix queries, ReadOnlySpan<int> rows)
    {
        var lanes = MemoryMarshal.Cast<Vector256<float>, float>(_queries.AsSpan());
        var values = queries.Values.Span;
        var width = points.Width;
        for (var lane = 0; lane < Lanes; lane++)
        {
            // Spare lanes repeat the last row.
            var query = values.Slice(rows[Math.Min(lane, rows.Length - 1)] * width, width);
            for (var j = 0; j < query.Length; j++)
            {
                lanes[(j * Lanes) + lane] = (float)query[j];
            }
        }

        var largest = Vector256.Create(points.LargestCoordinate);
        foreach (var feature in _queries)
        {
            largest = Vector256.MaxNative(largest, Vector256.Abs(feature));
        }

        _error = RoundOff * MathF.Sqrt(width) * largest;
    }

    /// <summary>Interpolates between a radius that holds too few and one that holds enough, until the latter holds just the number wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShrinkTo(Vector256<float> wanted)
    {
        var power = 2f / points.Width;
        var (low, high, held) = (Vector256<float>.Zero, _radii, _held);
        var (lowExtent, highExtent, wantedExtent) = (Vector256<float>.Zero, Extent(held, power), Extent(wanted, power));
        for (var attempt = 0; attempt < MostGuesses; attempt++)
        {
            var open = Vector256.AndNot(Vector256.GreaterThan(held, wanted), _doubt);
            if (open.ExtractMostSignificantBits() == 0)
            {
                break;
            }

            var guess = low + ((high - low) * (wantedExtent - lowExtent) / (highExtent - lowExtent));
            var count = _candidates.CountWithin(guess);
            var extent = Extent(count, power);
            var enough = Vector256.GreaterThanOrEqual(count, wanted);
            var lowers = open & enough;
            (low, lowExtent) = (Vector256.ConditionalSelect(enough, low, guess), Vector256.ConditionalSelect(enough, lowExtent, extent));
            (high, highExtent) = (Vector256.ConditionalSelect(lowers, guess, high), Vector256.ConditionalSelect(lowers, extent, highExtent));
            held = Vector256.ConditionalSelect(lowers, count, held);
        }

        (_radii, _held) = (high, held);
    }
}
