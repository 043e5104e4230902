using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// Candidates for a query's nearest rows, in the order found. They are thinned by counting passes, which vectorise, where a heap would mispredict its branches.
/// </summary>
/// <param name="counts">The rows at each slot, or null if every slot has one.</param>
internal sealed class Neighbourhood(double[]? counts)
{
    // Distances this close are tied: standardising turns equal gaps into ones that differ by round-off.
    private const double TieTolerance = 1 + 1e-9;
    private const int Room = KdTree.LeafSize + 4;

    private double[] _distances = new double[256];
    private double[] _weights = counts is null ? [] : new double[256];
    private int[] _slots = new int[256];
    private int _count;
    private int _wanted;
    private int _thinAt;

    /// <summary>The squared distance beyond which no candidate is needed.</summary>
    public double Limit { get; private set; }

    public void Reset(int wanted, double limit)
    {
        (_count, _wanted, Limit) = (0, wanted, limit);
        SetThinningPoint(wanted);
    }

    public void Offer(int slot, double distance)
    {
        (_distances[_count], _slots[_count]) = (distance, slot);
        _count += distance <= Limit ? 1 : 0;
        ThinIfFull();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfferLeaf(int firstSlot, ReadOnlySpan<double> distances)
    {
        var (limit, count) = (Vector256.Create(Limit), _count);
        var blocks = MemoryMarshal.Cast<double, Vector256<double>>(distances);
        uint within = 0;
        for (var block = 0; block < blocks.Length; block++)
        {
            within |= Vector256.LessThanOrEqual(blocks[block], limit).ExtractMostSignificantBits() << (4 * block);
        }

        var (kept, slots) = (_distances, _slots);
        for (; within != 0; within &= within - 1, count++)
        {
            var lane = System.Numerics.BitOperations.TrailingZeroCount(within);
            kept[count] = distances[lane];
            slots[count] = firstSlot + lane;
        }

        _count = count;
        ThinIfFull();
    }

    /// <summary>Keeps the nearest k rows and all that tie with the last. False if the limit was too tight to be sure of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool KeepNearest(int k)
    {
        var limit = KthDistance(k) * TieTolerance;
        if (limit > Limit)
        {
            return false;
        }

        var (distances, slots, kept) = (_distances, _slots, 0);
        for (var i = 0; i < _count; i++)
        {
            var distance = distances[i];
            distances[kept] = distance;
            slots[kept] = slots[i];
            kept += distance <= limit ? 1 : 0;
        }

        (_count, Limit) = (kept, limit);
        return true;
    }

    /// <summary>Writes the totals for each k of a ladder whose top has already been kept.</summary>
    public void Total(ReadOnlySpan<int> ladder, double[] sums, Span<NeighbourTotal> totals)
    {
        for (var step = ladder.Length - 1; step >= 0; step--)
        {
            double rows = 0,
                sum = 0;
            foreach (var slot in _slots.AsSpan(0, _count))
            {
                sum += sums[slot];
                rows += counts is null ? 1 : counts[slot];
            }

            totals[step] = new NeighbourTotal(rows, sum);
            if (step > 0)
            {
                KeepNearest(ladder[step - 1]);
            }
        }
    }

    private void ThinIfFull()
    {
        if (_count >= _thinAt)
        {
            KeepNearest(_wanted);
            SetThinningPoint(Math.Max(_wanted, _count));
        }
    }

    private void SetThinningPoint(int held)
    {
        _thinAt = (2 * held) + 8;
        if (_distances.Length < _thinAt + Room)
        {
            Array.Resize(ref _distances, 2 * (_thinAt + Room));
            Array.Resize(ref _slots, _distances.Length);
            Array.Resize(ref _weights, counts is null ? 0 : _distances.Length);
        }
    }

    /// <summary>Narrows in on the k-th distance by counting the rows within a guess. Infinity if there are fewer than k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double KthDistance(int k)
    {
        double rowsToHigh = counts is null ? _count : 0,
            rowsBelowLow = 0,
            low = 0,
            high = Limit;
        for (var i = 0; counts is not null && i < _count; i++)
        {
            rowsToHigh += _weights[i] = counts[_slots[i]];
        }

        if (rowsToHigh < k)
        {
            return double.PositiveInfinity;
        }

        _distances.AsSpan(_count, 4).Fill(double.PositiveInfinity);
        var distances = MemoryMarshal.Cast<double, Vector256<double>>(_distances.AsSpan(0, _count + 3));
        var weights = MemoryMarshal.Cast<double, Vector256<double>>(_weights.AsSpan());
        var infinity = Vector256.Create(double.PositiveInfinity);
        var guess = high == double.MaxValue || rowsToHigh == k ? high : high * k / rowsToHigh;
        while (true)
        {
            Vector256<double> bound = Vector256.Create(guess),
                rows = default,
                nearestBeyond = infinity,
                farthestWithin = default;
            for (var block = 0; block < distances.Length; block++)
            {
                var distance = distances[block];
                var within = Vector256.LessThanOrEqual(distance, bound);
                rows += within & (weights.IsEmpty ? Vector256<double>.One : weights[block]);
                farthestWithin = Vector256.MaxNative(farthestWithin, distance & within);
                nearestBeyond = Vector256.MinNative(nearestBeyond, Vector256.ConditionalSelect(within, infinity, distance));
            }

            var found = Vector256.Sum(rows);
            if (found >= k)
            {
                var pair = Vector128.MaxNative(farthestWithin.GetLower(), farthestWithin.GetUpper());
                (high, rowsToHigh) = (double.MaxNative(pair[0], pair[1]), found);
            }
            else
            {
                var pair = Vector128.MinNative(nearestBeyond.GetLower(), nearestBeyond.GetUpper());
                (low, rowsBelowLow) = (double.MinNative(pair[0], pair[1]), found);
            }

            if (found == k || low >= high || found == k - 1)
            {
                return found >= k ? high : low;
            }

            guess = low + ((high - low) * Math.Clamp((k - rowsBelowLow - 0.5) / (rowsToHigh - rowsBelowLow), 0.05, 0.9));
            guess = guess < high ? guess : low;
        }
    }
}
