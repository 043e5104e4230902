using System.Text.Json.Serialization;
using OracleFramework.Designs;
using OracleFramework.Studies;

namespace OracleFramework.Replay;

/// <summary>One row of a replay's result, before it is run.</summary>
internal sealed record ReplayCell(string Design, string Oracle, int[] BatchSizes);

/// <summary>An arm's effect in one replay: its estimate, and each place's term in its variance.</summary>
internal sealed record ReplayedEffect(double Estimate, double[] VarianceTerms);

/// <summary>One replay of one design: each treated arm's effect, and each place's bucket of past rows.</summary>
internal sealed record ReplayedRun(Trial Trial, ReplayedEffect[] Effects, int[] Buckets);

/// <summary>
/// The layout of a replay's totals, and the result that follows from them. Shards store it, so it is a format: for each cell, the sums of its estimate,
/// of its variance (in units of Scale), of that variance times each cell's, and of each bucket of past rows' influence on it.
/// With several arms that variance is the sum over the comparisons, and each one's own estimate and variance follow.
/// The buckets are random and independent, so their influences measure how much another trial like this one would differ.
/// </summary>
internal sealed record ReplayOutline(
    string Digest,
    int Rows,
    int LargestN,
    int Buckets,
    double Scale,
    int Replications,
    long Seed,
    DesignOptions Design,
    ReplayCell[] Cells,
    string[] Warnings,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] StoredNotice[]? Notices,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] SpendingTally? Spending = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string[]? ArmNames = null
)
{
    private const int EstimateAt = 0;
    private const int VarianceAt = 1;
    private const int FirstProduct = 2;
    private const int TotalsPerComparison = 2;

    // Keeps a ratio of variances finite when an oracle predicts every outcome exactly.
    private const double LeastVariance = 1e-100;

    private int FirstBucket => FirstProduct + Cells.Length;

    private string[] ComparedArms => ArmNames?[1..] ?? [];

    private int Width => ComparisonAt(ComparedArms.Length);

    private int N => Cells[0].BatchSizes.Sum();

    public double[] NewTotals() => new double[(Cells.Length * Width) + (Spending?.Width ?? 0)];

    public void Add(double[] totals, ReplayedRun[] runs)
    {
        var variances = Array.ConvertAll(runs, run => run.Effects.Sum(effect => effect.VarianceTerms.Sum()) / Scale);
        for (var cell = 0; cell < Cells.Length; cell++)
        {
            var own = totals.AsSpan(cell * Width, Width);
            var (trial, effects, buckets) = runs[cell];
            Spending?.Add(totals, cell, trial);
            own[EstimateAt] += effects[0].Estimate;
            own[VarianceAt] += variances[cell];
            for (var other = 0; other < Cells.Length; other++)
            {
                own[FirstProduct + other] += variances[cell] * variances[other];
            }

            foreach (var (comparison, (estimate, terms)) in effects.Index())
            {
                var variance = terms.Sum() / Scale;
                for (var place = 0; place < buckets.Length; place++)
                {
                    own[FirstBucket + buckets[place]] += (terms[place] / Scale) - (variance / buckets.Length);
                }

                if (ArmNames is not null)
                {
                    own[ComparisonAt(comparison) + EstimateAt] += estimate;
                    own[ComparisonAt(comparison) + VarianceAt] += variance;
                }
            }
        }
    }

    public ReplayResult Summarize(double[] totals)
    {
        double Sum(int cell, int offset) => totals[(cell * Width) + offset];
        double Variance(int cell) => Math.Max(Sum(cell, VarianceAt), LeastVariance);

        // The standard error of a cell's log variance, or of its log ratio to a baseline: the trial's sampling error plus Monte Carlo error.
        double LogError(int cell, int? baseline)
        {
            double Product(int a, int b) => Sum(a, FirstProduct + b) / Variance(a) / Variance(b);
            double Influence(int of, int bucket) => Sum(of, FirstBucket + bucket) / Variance(of);
            var sampling = Enumerable
                .Range(0, Buckets)
                .Sum(bucket => Math.Pow(Influence(cell, bucket) - (baseline is { } other ? Influence(other, bucket) : 0), 2));
            var monteCarlo = Product(cell, cell) + (baseline is { } b ? Product(b, b) - (2 * Product(cell, b)) : -1.0 / Replications);
            return Math.Sqrt(sampling + (Math.Max(0, monteCarlo) * Replications / (Replications - 1)));
        }

        Saving Against(int cell, string design)
        {
            var sameOracle = Array.FindIndex(Cells, other => other.Design == design && other.Oracle == Cells[cell].Oracle);
            var baseline = sameOracle >= 0 ? sameOracle : Array.FindIndex(Cells, other => other.Design == DesignNames.Unadjusted);
            var costRatio = Spending?.TotalCost(totals, cell) / Spending?.TotalCost(totals, baseline) ?? 1;
            return new Saving(costRatio * Variance(cell) / Variance(baseline), LogError(cell, baseline), N);
        }

        ReplayedDesign Result(ReplayCell cell, int index)
        {
            double variance = Scale * Sum(index, VarianceAt) / Replications,
                margin = Math.Exp(Saving.Z95 * LogError(index, null));
            ReplayedComparison Compared(string arm, int comparison) =>
                new(arm, Sum(index, ComparisonAt(comparison) + EstimateAt) / Replications, Scale * Sum(index, ComparisonAt(comparison) + VarianceAt) / Replications);
            return new ReplayedDesign
            {
                Design = cell.Design,
                Oracle = cell.Oracle,
                N = N,
                BatchSizes = cell.BatchSizes,
                Enrolled = Spending?.TotalUnits(totals, index) / Replications,
                Cost = Spending?.TotalCost(totals, index) / Replications,
                Estimate = Sum(index, EstimateAt) / Replications,
                Variance = variance,
                VarianceLower = variance / margin,
                VarianceUpper = variance * margin,
                Comparisons = ArmNames is null ? null : [.. ComparedArms.Select(Compared)],
                AgainstUnadjusted = Against(index, DesignNames.Unadjusted),
                AgainstBalanced = Against(index, DesignNames.Balanced),
            };
        }

        ReplayedDesign[] results = [.. Cells.Select(Result)];
        int First(string design) => Array.FindIndex(Cells, cell => cell.Design == design);
        var hasGains = Design.FrameSize is not null && First(DesignNames.LowSwitching) >= 0;
        return new ReplayResult
        {
            Rows = Rows,
            N = N,
            LargestN = LargestN,
            Replications = Replications,
            Results = results,
            ArmNames = ArmNames,
            FrameSize = Design.FrameSize,
            Costs = Design.Costs,
            HistorySize = Spending?.HistorySize,
            Gains = hasGains ? Gains.Of(Cells[First(DesignNames.LowSwitching)].Oracle, (own, baseline) => Against(First(own), baseline)) : null,
            Favoured = Spending?.Favoured(totals),
            Notices = StoredNotice.Restore(Notices, Warnings),
        };
    }

    private int ComparisonAt(int comparison) => FirstBucket + Buckets + (TotalsPerComparison * comparison);
}
