using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// The basis of one feature's curve: the feature itself, then a bend made of u, u² and cosines of u that shrink like 1/k², which under
/// a ridge penalty acts as a cubic smoothing spline. u spreads a skewed feature over [0, 1]. The curve is flat beyond the training range.
/// </summary>
internal sealed record AdditiveCurve(int Feature, FeatureExtent Extent, int Cosines)
{
    private const int MostRowsToSort = 4096;

    private readonly double _start = Extent.Compress(Extent.Least);
    private readonly double _end = Extent.Compress(Extent.Most);

    public int Terms => Cosines > 0 ? Cosines + 3 : 1;

    /// <summary>The curve with as many cosines as the feature's distinct values can use.</summary>
    public static AdditiveCurve Learn(int feature, double[] values)
    {
        var (least, most) = (TensorPrimitives.Min<double>(values), TensorPrimitives.Max<double>(values));
        if (!CanBend(values, least, most))
        {
            return new AdditiveCurve(feature, FeatureExtent.Of([least, most]), 0);
        }

        var sample = values[..Math.Min(values.Length, MostRowsToSort)];
        Array.Sort(sample);
        (sample[0], sample[^1]) = (least, most);
        var distinct = 1 + sample.Where((value, i) => i > 0 && value > sample[i - 1]).Count();
        return new AdditiveCurve(feature, FeatureExtent.Of(sample), 2 * distinct);
    }

    public static AdditiveCurve FromState(ModelState state) =>
        new(state.Integers("feature")[0], FeatureExtent.FromNumbers(state.Numbers("extent")), state.Integers("cosines")[0]);

    /// <summary>Writes the terms at each row into consecutive rows of the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(FeatureMatrix features, Matrix basis, int first)
    {
        var values = features.Values.Span;
        var straight = basis.Row(first);
        var (width, least, most) = (features.Columns, Extent.Least, Extent.Most);
        for (var row = 0; row < straight.Length; row++)
        {
            straight[row] = double.ClampNative(values[(row * width) + Feature], least, most);
        }

        if (Cosines > 0)
        {
            Bend(basis, first);
        }
    }

    public ModelState ToState() =>
        new ModelState("curve").SetIntegers("feature", Feature).Set("extent", Extent.ToNumbers()).SetIntegers("cosines", Cosines);

    private static bool CanBend(double[] values, double least, double most) => Array.Exists(values, value => value != least && value != most);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bend(Matrix basis, int first)
    {
        Span<Vector256<double>> straight = basis.Vectors(first),
            linear = basis.Vectors(first + 1),
            square = basis.Vectors(first + 2),
            firstCosine = basis.Vectors(first + 3);
        for (var i = 0; i < straight.Length; i++)
        {
            var u = (Extent.Compress(straight[i]) - Vector256.Create(_start)) / (_end - _start);
            linear[i] = (2 * u) - Vector256<double>.One;
            square[i] = linear[i] * linear[i];
            firstCosine[i] = Vector256.Cos(Math.PI * u);
        }

        // cos kx = 2 cos x · cos (k − 1)x − cos (k − 2)x, with each already divided by its own k².
        for (var k = 2; k <= Cosines; k++)
        {
            Span<Vector256<double>> own = basis.Vectors(first + k + 2),
                last = basis.Vectors(first + k + 1),
                beforeLast = basis.Vectors(first + k);
            var (lastFactor, beforeLastFactor, ownFactor) = (2.0 * (k - 1) * (k - 1), (double)(k - 2) * (k - 2), 1.0 / (k * k));
            for (var i = 0; i < own.Length; i++)
            {
                var earlier = k == 2 ? Vector256<double>.One : beforeLast[i] * beforeLastFactor;
                own[i] = ((firstCosine[i] * last[i] * lastFactor) - earlier) * ownFactor;
            }
        }

        for (var term = 1; term < Terms; term++)
        {
            basis.ClearPadding(first + term);
        }
    }
}
