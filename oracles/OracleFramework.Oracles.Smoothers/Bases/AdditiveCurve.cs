using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// The basis of one feature's curve: the feature itself, then a bend made of u, u² and cosines of u that shrink like 1/k², which under
/// a ridge penalty acts as a cubic smoothing spline. u spreads a skewed feature over [0, 1]. The curve is flat beyond the training range.
/// </summary>
internal sealed record AdditiveCurve(int Feature, FeatureExtent Extent, int Cosines)
{
    private readonly double _start = Extent.Compress(Extent.Least);
    private readonly double _end = Extent.Compress(Extent.Most);

    public int Terms => Cosines > 0 ? Cosines + 3 : 1;

    public static AdditiveCurve Learn(int feature, double[] values, int mostCosines)
    {
        Array.Sort(values);
        var distinct = 1 + values.Where((value, i) => i > 0 && value > values[i - 1]).Count();
        return new AdditiveCurve(feature, FeatureExtent.Of(values), distinct > 2 ? Math.Min(mostCosines, 2 * distinct) : 0);
    }

    public static AdditiveCurve FromState(ModelState state) =>
        new(state.Integers("feature")[0], FeatureExtent.FromNumbers(state.Numbers("extent")), state.Integers("cosines")[0]);

    public void Evaluate(double value, Span<double> terms)
    {
        terms[0] = value = Extent.Clamp(value);
        if (Cosines == 0)
        {
            return;
        }

        var u = (Extent.Compress(value) - _start) / (_end - _start);
        (terms[1], terms[2]) = (2 * (u - 0.5), 4 * (u - 0.5) * (u - 0.5));
        double first = Math.Cos(Math.PI * u),
            cosine = first,
            previous = 1;
        for (var k = 1; k <= Cosines; k++)
        {
            terms[k + 2] = cosine / (k * k);
            (cosine, previous) = ((2 * first * cosine) - previous, cosine);
        }
    }

    public ModelState ToState() =>
        new ModelState("curve").SetIntegers("feature", Feature).Set("extent", Extent.ToNumbers()).SetIntegers("cosines", Cosines);
}
