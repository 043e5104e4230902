using System.Text.Json.Serialization;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Studies;

namespace OracleFramework.Simulation;

/// <summary>One row of a simulation's result, before it is run.</summary>
internal sealed record SimulationCell(string Design, string Oracle, int[] BatchSizes, double Bound, double? TheoryOrder);

/// <summary>The layout of a simulation's totals, and the result that follows from them. Shards store it, so its names and order are a format.</summary>
internal sealed record SimulationOutline(
    string Scenario,
    double Effect,
    int Replications,
    double Level,
    long Seed,
    DesignOptions Design,
    SimulationCell[] Cells,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] SpendingTally? Spending = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? Effects = null
)
{
    // Coverage is called low when it is a point under its level, and by more than Monte Carlo error explains.
    private const double TolerableShortfall = 0.01;
    private const double ClearErrors = 2.5;

    private readonly double[] _effects = Effects ?? [Effect];
    private readonly Looks _looks = new(Level);
    private readonly int[] _balanced = Array.ConvertAll(Cells, cell =>
        Array.FindIndex(Cells, other => other.Design == DesignNames.Balanced && other.Oracle == cell.Oracle && other.Bound == cell.Bound)
    );

    // All in units of V*, or of its root. Over several comparisons, errors and coverage are averaged, and squares and variances summed.
    private enum Total
    {
        Error,
        SquaredError,
        FourthPower,
        Covered,
        Variance,
        Allocation,
        Model,
        Ratio,
        SquaredRatio,
        RatioTimesBalanced,

        // With one comparison these equal SquaredError and Covered, and are not kept.
        SquaredMeanError,
        SquaredCovered,
    }

    private int Width => 1 + (int)(Effects is null ? Total.RatioTimesBalanced : Total.SquaredCovered);

    public double[] NewTotals() => new double[(Cells.Length * Width) + (Spending?.Width ?? 0)];

    /// <summary>Adds one experiment, and returns its variance ratio.</summary>
    public double Add(double[] totals, int cell, SimulatedRun run)
    {
        var (comparisons, allocation, model) = run;
        var bound = Cells[cell].Bound;
        var (meanError, squaredError, covered, variance) = (0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < comparisons.Length; i++)
        {
            var (lower, upper) = comparisons[i].EffectInterval(_looks);
            var error = (comparisons[i].Difference.Value - _effects[i]) / Math.Sqrt(bound);
            meanError += error / comparisons.Length;
            squaredError += error * error;
            covered += lower <= _effects[i] && _effects[i] <= upper ? 1.0 / comparisons.Length : 0;
            variance += comparisons[i].Difference.Variance;
        }

        var ratio = HasSplit(Cells[cell]) ? 1 + ((allocation + model) / bound) : squaredError;
        ReadOnlySpan<double> values =
        [
            meanError,
            squaredError,
            squaredError * squaredError,
            covered,
            variance / bound,
            allocation / bound,
            model / bound,
            ratio,
            ratio * ratio,
            0,
            meanError * meanError,
            covered * covered,
        ];
        for (var i = 0; i < Width; i++)
        {
            totals[(cell * Width) + i] += values[i];
        }

        return ratio;
    }

    public void AddPairs(double[] totals, int firstCell, int count, double[] ratios)
    {
        for (var cell = firstCell; cell < firstCell + count; cell++)
        {
            totals[(cell * Width) + (int)Total.RatioTimesBalanced] += _balanced[cell] < 0 ? 0 : ratios[cell] * ratios[_balanced[cell]];
        }
    }

    public SimulationResult Summarize(double[] totals)
    {
        SimulatedDesign[] results = [.. Cells.Select((_, cell) => Summarize(totals, cell))];
        var leastCoverage = Level - TolerableShortfall - (ClearErrors * Math.Sqrt(Level * (1 - Level) / Replications));
        var canJudge = Replications >= SimulationResult.LeastReplicationsToJudge;
        return new SimulationResult
        {
            Scenario = Scenario,
            Effect = Effect,
            Effects = Effects,
            Replications = Replications,
            Level = Level,
            Results = results,
            FrameSize = Design.FrameSize,
            Costs = Design.Costs,
            HistorySize = Spending?.HistorySize,
            Gains = GainsOf([.. results.GroupBy(result => result.N).MaxBy(size => size.Key)!]),
            Favoured = Spending?.Favoured(totals),
            Notices = [.. results.Where(result => canJudge && result.Coverage < leastCoverage).Select(LowCoverage)],
        };
    }

    private static Notice LowCoverage(SimulatedDesign result)
    {
        var subject = $"At n = {result.N}, intervals of {result.Design} (oracle: {result.Oracle})";
        return new Notice(
            "low-coverage",
            FormattableString.Invariant($"{subject} covered only {100 * result.Coverage:0.0}%; do not trust them at this size.")
        )
            .With("design", result.Design)
            .With("oracle", result.Oracle)
            .With("n", result.N)
            .With("coverage", result.Coverage);
    }

    /// <summary>Null unless all four designs were run.</summary>
    /// <remarks>Only balanced is paired with the others. The other errors add as if independent, which is cautious.</remarks>
    private Gains? GainsOf(SimulatedDesign[] results)
    {
        string[] needed = [DesignNames.LowSwitching, DesignNames.Targeted, DesignNames.Balanced, DesignNames.Unadjusted];
        SimulatedDesign First(string name) => results.First(result => result.Design == name);

        // A saving's interval is a normal one, which few replications would make too narrow.
        var widening = Study.MarginInErrors(Replications) / Saving.Z95;
        Saving Against(string name, string baseline)
        {
            var (own, other) = (First(name), First(baseline));
            var error = double.Hypot(own.VarianceRatioError / own.VarianceRatio, other.VarianceRatioError / other.VarianceRatio);
            return baseline == DesignNames.Balanced
                ? new Saving(own.OverBalanced!.Value, widening * own.OverBalancedError!.Value / own.OverBalanced.Value, other.N)
                : new Saving(own.VarianceRatio * own.Cost!.Value / (other.VarianceRatio * other.Cost!.Value), widening * error, other.N);
        }

        return needed.Except(results.Select(result => result.Design)).Any() ? null : Gains.Of(First(DesignNames.LowSwitching).Oracle, Against);
    }

    private static bool HasSplit(SimulationCell cell) => cell.Design != DesignNames.AdaptiveNeyman;

    private SimulatedDesign Summarize(double[] totals, int index)
    {
        var cell = Cells[index];
        double Sum(Total total, int? of = null) => totals[((of ?? index) * Width) + (int)total];
        double Mean(Total total) => Sum(total) / Replications;
        double Error(Total total, Total squares) => Study.ErrorOfMean(Sum(total), Sum(squares), Replications);

        double? overBalanced = null,
            overBalancedError = null;
        if (_balanced[index] is var balanced and >= 0)
        {
            var ratio = Sum(Total.Ratio) / Sum(Total.Ratio, balanced);
            var squares = Sum(Total.SquaredRatio) - (2 * ratio * Sum(Total.RatioTimesBalanced)) + (ratio * ratio * Sum(Total.SquaredRatio, balanced));
            (overBalanced, overBalancedError) = (ratio, Study.ErrorOfMean(0, squares, Replications) * Replications / Sum(Total.Ratio, balanced));
            var costRatio = Spending?.TotalCost(totals, index) / Spending?.TotalCost(totals, balanced) ?? 1;
            (overBalanced, overBalancedError) = (overBalanced * costRatio, overBalancedError * costRatio);
        }

        return new SimulatedDesign
        {
            Design = cell.Design,
            Oracle = cell.Oracle,
            N = cell.BatchSizes.Sum(),
            BatchSizes = cell.BatchSizes,
            Enrolled = Spending?.TotalUnits(totals, index) / Replications,
            Cost = Spending?.TotalCost(totals, index) / Replications,
            Bound = cell.Bound,
            Mse = cell.Bound * Mean(Total.SquaredError),
            MseError = cell.Bound * Error(Total.SquaredError, Total.FourthPower),
            Bias = Math.Sqrt(cell.Bound) * Mean(Total.Error),
            BiasError = Math.Sqrt(cell.Bound) * Error(Total.Error, Effects is null ? Total.SquaredError : Total.SquaredMeanError),
            Coverage = Mean(Total.Covered),

            // When every interval covers, the plain error is 0, which no number of replications can establish.
            CoverageError = Math.Max(Error(Total.Covered, Effects is null ? Total.Covered : Total.SquaredCovered), 1.0 / Replications),
            Variance = cell.Bound * Mean(Total.Variance),
            VarianceRatio = Mean(Total.Ratio),
            VarianceRatioError = Error(Total.Ratio, Total.SquaredRatio),
            Allocation = HasSplit(cell) ? cell.Bound * Mean(Total.Allocation) : null,
            Model = HasSplit(cell) ? cell.Bound * Mean(Total.Model) : null,
            OverBalanced = overBalanced,
            OverBalancedError = overBalancedError,
            TheoryOrder = cell.TheoryOrder,
        };
    }
}
