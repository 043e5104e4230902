using System.Numerics.Tensors;

namespace OracleFramework.Oracles.Learning;

/// <summary>Values so far from the rest, such as a code for missing, that standardising would squeeze all the others into a point.</summary>
internal static class WildValues
{
    // The distance from the median, in inter-decile ranges.
    private const int Reach = 100;

    /// <summary>The range of the ordinary values if there are wild ones, and otherwise no bounds at all.</summary>
    public static (double Least, double Most) Bounds(ReadOnlySpan<double> values, double roundOff)
    {
        if (IsCrowded(values))
        {
            var sorted = values.ToArray();
            Array.Sort(sorted);
            double middle = sorted[sorted.Length / 2],
                spread = sorted[^((sorted.Length / 10) + 1)] - sorted[sorted.Length / 10];
            bool IsOrdinary(double value) => Math.Abs(value - middle) <= Reach * spread;
            if (spread > roundOff * Math.Abs(middle) && !(IsOrdinary(sorted[0]) && IsOrdinary(sorted[^1])))
            {
                return (Array.Find(sorted, IsOrdinary), Array.FindLast(sorted, IsOrdinary));
            }
        }

        return (double.MinValue, double.MaxValue);
    }

    /// <summary>A wild value leaves four fifths of the rows within a hundredth of the range. Checking for that spares most columns a sort.</summary>
    private static bool IsCrowded(ReadOnlySpan<double> values)
    {
        var (least, most) = values.IsEmpty ? (0, 0) : (TensorPrimitives.Min(values), TensorPrimitives.Max(values));
        var binsPerUnit = Reach / (most - least);
        if (!double.IsFinite(binsPerUnit))
        {
            return false;
        }

        Span<int> counts = stackalloc int[Reach + 2];
        foreach (var value in values)
        {
            counts[double.ConvertToIntegerNative<int>((value - least) * binsPerUnit)]++;
        }

        var fullest = 0;
        for (var bin = 0; bin <= Reach; bin++)
        {
            fullest = Math.Max(fullest, counts[bin] + counts[bin + 1]);
        }

        return fullest >= 0.8 * values.Length;
    }
}
