using MathNet.Numerics.Distributions;

namespace OracleFramework.Tests;

public class RandomSourceTests
{
    [Fact]
    public void Normal_draws_follow_the_normal_distribution_into_the_tails()
    {
        var draws = new double[4_000_000];
        new RandomSource(1, "test").FillNormal(draws);
        foreach (var point in new[] { -4, -3.7, -2, -1, -0.2, 0, 0.5, 1.5, 3, 3.7, 4 })
        {
            var p = Normal.CDF(0, 1, point);
            Given.AssertWithinError(p, (double)draws.Count(draw => draw < point) / draws.Length, Math.Sqrt(p * (1 - p) / draws.Length));
        }
    }

    [Fact]
    public void Neighbouring_streams_are_uncorrelated()
    {
        const int Streams = 50_000;
        double First(long seed, string purpose, int index) => new RandomSource(seed, purpose, index).NextNormal();
        Given.AssertWithinError(0, Enumerable.Range(0, Streams).Average(i => First(1, "a", i) * First(1, "a", i + 1)), 1 / Math.Sqrt(Streams));
        Given.AssertWithinError(0, Enumerable.Range(0, Streams).Average(i => First(1, "a", i) * First(1, "b", i)), 1 / Math.Sqrt(Streams));
        Given.AssertWithinError(0, Enumerable.Range(0, Streams).Average(i => First(i, "a", 1) * First(i + 1, "a", 0)), 1 / Math.Sqrt(Streams));
    }

    [Fact]
    public void Every_permutation_is_equally_likely()
    {
        var random = new RandomSource(2, "test");
        var counts = Enumerable.Range(0, 60_000).CountBy(_ => string.Concat(random.Permutation(3))).ToArray();
        Assert.Equal(6, counts.Length);
        Assert.All(counts, count => Given.AssertWithinError(10_000, count.Value, Math.Sqrt(60_000 * 5 / 36.0)));
    }
}
