using MathNet.Numerics.RootFinding;

namespace OracleFramework.Designs;

/// <summary>Batch sizes from a rule.</summary>
internal sealed record BatchSchedule(string Name, int Batches, double Beta, bool HasCovariates, int Arms = Arm.Two)
{
    public const string Geometric = "geometric";
    public const string Algorithm1 = "algorithm-1";
    public const string Algorithm2 = "algorithm-2";

    // A dozen outcomes in each arm: with ten or fewer, an oracle falls back to the sample mean and sd.
    private const int LeastFirstPerGroup = 24;

    // The first batch's cost grows with its size and the error of what it teaches falls with it, so the best is a multiple of √n.
    // Half or twice these multiples changed little on the built-in scenarios.
    private const double FirstPerRoot = 1.1;
    private const double FirstPerRootWithCovariates = 2.5;

    // Rounding can leave a gap in the n that work, just above the least; it is narrower than this.
    private const int WidestGap = 64;

    /// <summary>Two units for each arm, and with covariates for each group too.</summary>
    public static int LeastBatch(bool hasCovariates, int arms) => ExactCounts.LeastInArm * arms * (hasCovariates ? GroupSplit.Groups : 1);

    /// <summary>The first batch of the geometric schedule. It cannot adapt, so it is as small as learning allows.</summary>
    public static double FirstBatch(int n, bool hasCovariates, int arms)
    {
        var perRoot = hasCovariates ? FirstPerRootWithCovariates : FirstPerRoot;
        var thinning = NeymanRule.TreatedShareIfEqual(Arm.Two) / NeymanRule.TreatedShareIfEqual(arms);
        return Math.Max(thinning * LeastFirstPerGroup * (hasCovariates ? GroupSplit.Groups : 1), perRoot * Math.Sqrt(thinning * n));
    }

    /// <summary>Sk = 1 + β + … + β^(k−1).</summary>
    public static double PartialSum(double beta, int terms) => Enumerable.Range(0, terms).Sum(k => Math.Pow(beta, k));

    public int[] Sizes(int n)
    {
        if (TrySizes(n) is { } sizes)
        {
            return sizes;
        }

        const int SearchLimit = 1 << 30;
        var (fails, works) = (Math.Max(n, 0), Math.Max(n, 1));
        while (TrySizes(works) is null && works < SearchLimit)
        {
            (fails, works) = (works, 2 * works);
        }

        while (works - fails > 1)
        {
            var middle = fails + ((works - fails) / 2);
            (fails, works) = TrySizes(middle) is null ? (middle, works) : (fails, middle);
        }

        works = Enumerable
            .Range(1, Math.Min(works, WidestGap))
            .Select(back => works - back)
            .LastOrDefault(smaller => smaller > n && TrySizes(smaller) is not null, works);
        var wayOut = works < SearchLimit ? $"The least n that works is {works}; or use fewer batches." : "Use fewer batches.";
        throw new InputException(
            $"n = {n} is too small for {Batches} batch(es) of at least {LeastBatch(HasCovariates, Arms)} units on the {Name} schedule. {wayOut}"
        );
    }

    public int[]? TrySizes(int n)
    {
        if (n < Batches * LeastBatch(HasCovariates, Arms))
        {
            return null;
        }

        var exact =
            Batches == 1
                ? [n]
                : Name switch
                {
                    Algorithm1 => Algorithm1Sizes(n),
                    Algorithm2 => Algorithm2Sizes(n),
                    _ => GeometricSizes(n),
                };
        var sizes = Array.ConvertAll(exact, size => (int)Math.Round(size));
        sizes[^1] = n - sizes[..^1].Sum();
        return sizes.Min() >= LeastBatch(HasCovariates, Arms) ? sizes : null;
    }

    /// <summary>Batch k ends at unit n^(k/K) · (ln n)^((K−k)/K).</summary>
    private double[] Algorithm1Sizes(int n)
    {
        double End(int k) => k == 0 ? 0 : Math.Log(n) * Math.Pow(n / Math.Log(n), (double)k / Batches);
        return [.. Enumerable.Range(1, Batches).Select(k => End(k) - End(k - 1))];
    }

    /// <summary>γk = (n/a)^(Sk/SK) · (ln n)^(1 − Sk/SK), with a such that the sizes sum to n.</summary>
    private double[] Algorithm2Sizes(int n)
    {
        double[] exponents = [.. Enumerable.Range(1, Batches).Select(k => PartialSum(Beta, k) / PartialSum(Beta, Batches))];
        return SummingTo(n, a => Array.ConvertAll(exponents, exponent => Math.Log(n) * Math.Pow(n / a / Math.Log(n), exponent)), 1, n);
    }

    private double[] GeometricSizes(int n)
    {
        var first = FirstBatch(n, HasCovariates, Arms);
        return first * Batches >= n
            ? [.. Enumerable.Repeat(Math.Floor((double)n / Batches), Batches)]
            : SummingTo(
                n,
                ratio => [.. Enumerable.Range(0, Batches).Select(k => first * Math.Pow(ratio, k))],
                1,
                Math.Pow(n / first, 1.0 / (Batches - 1))
            );
    }

    private static double[] SummingTo(int n, Func<double, double[]> sizes, double low, double high) =>
        sizes(Bisection.FindRoot(parameter => (sizes(parameter).Sum() / n) - 1, low, high, accuracy: 1e-11, maxIterations: 200));
}
