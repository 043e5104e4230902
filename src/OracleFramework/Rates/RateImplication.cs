using OracleFramework.Designs;

namespace OracleFramework.Rates;

/// <summary>What a pair of rates means for an experiment of n units in K batches.</summary>
public sealed record RateImplication
{
    private const double LeastRate = 0.01;

    private RateImplication() { }

    /// <summary>The number of units.</summary>
    public int N { get; private init; }

    /// <summary>α, held within the theorem's range of 0.01 to 1.</summary>
    public double Alpha { get; private init; }

    /// <summary>β, held within the same range.</summary>
    public double Beta { get; private init; }

    /// <summary>Algorithm 2's batch sizes for that β; empty if n is too small for them.</summary>
    public IReadOnlyList<int> BatchSizes { get; private init; } = [];

    /// <summary>n^−α: the order of the excess variance from not knowing μ, relative to V*.</summary>
    public double ModelOrder => Math.Pow(N, -Alpha);

    /// <summary>K · n^(−1 + 1/S_K): the order of the excess from not knowing σ.</summary>
    public double AllocationOrder { get; private init; }

    /// <summary>Their sum. It leaves out constants and logarithms, so it gives a trend in n and not a value.</summary>
    public double ExcessOrder => ModelOrder + AllocationOrder;

    /// <summary>Works out the schedule and the orders.</summary>
    public static RateImplication Of(double alpha, double beta, int n, int batches)
    {
        Require.InRange("n", n, 1, int.MaxValue);
        Require.InRange("batches", batches, 1, 1_000_000);
        beta = Math.Clamp(beta, LeastRate, 1);
        return new RateImplication
        {
            N = n,
            Alpha = Math.Clamp(alpha, LeastRate, 1),
            Beta = beta,
            BatchSizes = new BatchSchedule(BatchSchedule.Algorithm2, batches, beta, HasCovariates: true).TrySizes(n) ?? [],
            AllocationOrder = batches * Math.Pow(n, -1 + (1 / BatchSchedule.PartialSum(beta, batches))),
        };
    }
}
