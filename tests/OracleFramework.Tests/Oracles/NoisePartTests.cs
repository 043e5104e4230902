using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Tests.Oracles;

/// <summary>The parts of the shared variance step, each against a closed form or a library.</summary>
public class NoisePartTests
{
    private static readonly IndexTerm[] Terms = [new(0, IsBend: false), new(1, IsBend: false), new(2, IsBend: false)];

    [Fact]
    public void The_small_inverse_agrees_with_Math_NET()
    {
        var points = Matrix<double>.Build.DenseOfRowMajor(9, 3, Features(9, new RandomSource(1, "inverse")).Values.ToArray());
        var gram = points.TransposeAndMultiply(points);
        double[] diagonal = [.. Enumerable.Range(1, 9).Select(step => step / 10.0)];
        var expected = gram + Matrix<double>.Build.DenseOfDiagonalArray(diagonal);

        var inverse = SmallInverse.Of(gram.ToRowArrays(), diagonal);

        Assert.InRange((Matrix<double>.Build.DenseOfRowArrays(inverse.Rows) - expected.Inverse()).InfinityNorm(), 0, 1e-10);
        Assert.Equal(Math.Log(expected.Determinant()), inverse.LogDeterminant, 1e-10);
    }

    [Theory]
    [InlineData("sizes")]
    [InlineData("events")]
    [InlineData("logarithms")]
    public void Each_family_finds_its_slopes(string kind)
    {
        const int Rows = 8000;
        var random = new RandomSource(2, kind);
        var features = Features(Rows, random);
        var index = Array.ConvertAll(features.Column(0), x => 0.6 * x);
        var sizes = Array.ConvertAll(index, eta => Math.Exp(eta) * Math.Abs(random.NextNormal()));
        var meanSize = sizes.Average();
        var family = kind switch
        {
            "sizes" => Family.OfSizes(Array.ConvertAll(sizes, size => size / meanSize), power: 1),
            "events" => Family.OfEvents(Array.ConvertAll(index, eta => random.NextDouble() < 1 / (1 + Math.Exp(-eta)) ? 1.0 : 0)),
            _ => Family.OfLogarithms(Array.ConvertAll(index, eta => eta + random.NextNormal())),
        };

        var slopes = IndexFit.Of(features, TermTable.Of(features, Terms), family, trust: 1).Index.Slopes;

        // The noisiest is the logistic slope, with a variance near 5/m.
        Assert.All(slopes.Zip([0.6, 0, 0]), pair => Given.AssertWithinError(pair.Second, pair.First, Math.Sqrt(5.0 / Rows)));
    }

    [Fact]
    public void Held_out_values_are_those_of_a_refit_without_the_row()
    {
        const int Rows = 60;
        var random = new RandomSource(3, "held out");
        var features = Features(Rows, random);
        var values = Array.ConvertAll(features.Column(0), x => x + random.NextNormal());
        IndexFit Fit(int[] rows) => IndexFit.Of(features.Take(rows), TermTable.Of(features.Take(rows), Terms), Family.OfLogarithms(values.Gather(rows)), 1);

        var whole = Fit(Spans.AllRows(Rows));
        var refits = Array.ConvertAll(Spans.AllRows(Rows), row => Fit(Spans.RowsWhere(Rows, other => other != row)).Index.At(features.Row(row)));

        // A refit also tunes its ridges again, so they agree only far better than the in-sample values do.
        double Gap(Func<int, double> value) => Spans.AllRows(Rows).Sum(row => Math.Pow(value(row) - refits[row], 2));
        Assert.InRange(Gap(row => whole.HeldOut[row]), 0, Gap(row => whole.Index.At(features.Row(row))) / 5);
    }

    [Fact]
    public void With_no_pattern_a_Bayes_factor_of_k_comes_less_than_once_in_k()
    {
        var evidence = Enumerable
            .Range(0, 2000)
            .Select(seed =>
            {
                var random = new RandomSource(seed, "null");
                double[] response = [.. Enumerable.Range(0, 100).Select(_ => Math.Sqrt(Math.Exp(1.5 * random.NextNormal())))];
                return Evidence.ForTerms(TermTable.Of(Features(100, random), Terms), response, effect: 0.2).Evidence;
            })
            .ToArray();

        Assert.All((double[])[3, 10, 30], factor => Assert.InRange(evidence.Count(each => each > Math.Log(factor)), 1, evidence.Length / factor));
    }

    [Fact]
    public void A_skewed_feature_becomes_its_normal_scores_and_an_even_one_stays()
    {
        double[] normals = [.. Enumerable.Range(0, 1000).Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / 1000))];
        var skewed = RankScale.Learn(Array.ConvertAll(normals, Math.Exp), Math.Exp(normals[0]), Math.Exp(normals[^1]));
        var even = RankScale.Learn([.. normals], normals[0], normals[^1]);

        Assert.All((double[])[-2, -0.3, 0, 1.7], z => Assert.Equal(z, skewed.Apply(Math.Exp(z)), 0.01));
        Assert.Equal(skewed.Apply(Math.Exp(normals[^1])), skewed.Apply(1e9));
        Assert.Equal([0, 0.37, normals[^1]], [even.Apply(0), even.Apply(0.37), even.Apply(50)]);
    }

    private static FeatureMatrix Features(int rows, RandomSource random)
    {
        var values = new double[rows * Terms.Length];
        random.FillNormal(values);
        return new FeatureMatrix(values, Terms.Length);
    }
}
