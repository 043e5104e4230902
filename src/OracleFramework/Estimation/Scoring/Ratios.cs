using System.Numerics.Tensors;

namespace OracleFramework.Estimation;

/// <summary>
/// Ratios of sums and weighted means. Arm a's is θa = mean(ψa[wY]) / mean(ψa[wD]), with w = 1 without weights and D = 1 without a denominator.
/// By the delta method it varies as the mean of θa + (ψa[wY] − θa·ψa[wD]) / mean(ψa[wD]) does. Those are themselves the scores of an outcome,
/// so the variance, the intervals and the checks need know nothing of ratios.
/// </summary>
internal static class Ratios
{
    // A sum this small beside the sizes of its terms is round-off.
    private const double RoundOff = 1e-12;

    // The delta method takes the denominator's error to be small beside it.
    private const double MostRelativeError = 0.25;

    /// <summary>The scores of whatever the trial measures: a plain mean, a weighted one or a ratio. The arguments are those of <see cref="Scoring.Score"/>.</summary>
    public static ArmScores Score(Strata strata, MeanModel? model, double[]? responseRates, List<Notice> notices, bool isPart = false)
    {
        var trial = strata.Trial;
        if (trial.Per is null && trial.Weights.IsEmpty)
        {
            return Scoring.Score(strata, model?.Means, responseRates, isPart);
        }

        RequireDenominators(trial);
        var weights = RelativeWeights(trial);
        ArmScores ScoreWeighted(ReadOnlySpan<double> values, ArmColumns? fitted)
        {
            var weighted = new double[trial.Rows];
            TensorPrimitives.Multiply(values, weights, weighted);
            var own = trial with { Outcomes = weighted, Weights = trial.Weights.IsEmpty ? null : weights };
            return Scoring.Score(strata with { Trial = own }, fitted?.Times(weights), responseRates, isPart);
        }

        var ones = model is null ? null : ArmColumns.Of(trial.ArmCount, _ => [.. Enumerable.Repeat(1.0, trial.Rows)]);
        var numerator = ScoreWeighted(trial.Outcomes.Span, model?.Means);
        var denominator = ScoreWeighted(Denominators(trial), model?.DenominatorMeans ?? ones);
        var lines = Array.ConvertAll(Spans.AllRows(trial.ArmCount), arm => LineOf(arm, numerator, denominator, notices));
        return Linearise(numerator, denominator, lines) with { AsMeasured = trial };
    }

    /// <summary>The trial with the outcome lost wherever its denominator is, since neither is of use alone.</summary>
    public static Trial WithWholePairs(Trial trial, List<Notice> notices)
    {
        if (trial.Per is not { } per || Array.FindAll(trial.ObservedRows(), per.IsMissing) is not [_, ..] rows)
        {
            return trial;
        }

        var message = $"{rows.Length} unit(s) have an outcome but no '{per.Name}', so they count as lost.";
        notices.Add(new Notice("lost-denominators", message) { Settings = ["BlankIsZero"] }.With("units", rows.Length));
        var outcomes = trial.Outcomes.ToArray();
        Array.ForEach(rows, row => outcomes[row] = double.NaN);
        return trial with { Outcomes = outcomes };
    }

    /// <summary>D for each unit that has an outcome, and NaN for the others.</summary>
    public static double[] Denominators(Trial trial) =>
        Array.ConvertAll(Spans.AllRows(trial.Rows), row => trial.IsObserved(row) ? trial.Per?.Numbers.Span[row] ?? 1 : double.NaN);

    /// <summary>(Σm)²/Σm² over some rows' shares m of the denominator. For a plain mean that is their number.</summary>
    public static double EffectiveUnits(Trial trial, int[] rows)
    {
        if (trial.Per is null && trial.Weights.IsEmpty)
        {
            return rows.Length;
        }

        var sizes = Array.ConvertAll(rows, row => Math.Abs(SizeOf(trial, row)));
        sizes.AsSpan().ScaleToSumOfOne();
        return 1 / TensorPrimitives.SumOfSquares<double>(sizes);
    }

    private static double SizeOf(Trial trial, int row) => trial.WeightOf(row) * (trial.Per?.Numbers.Span[row] ?? 1);

    /// <summary>With a mean of 1, so that their scale cannot overflow a product.</summary>
    private static double[] RelativeWeights(Trial trial)
    {
        var weights = Array.ConvertAll(Spans.AllRows(trial.Rows), trial.WeightOf);
        TensorPrimitives.Divide(weights, weights.Average(), weights);
        return weights;
    }

    private static void RequireDenominators(Trial trial)
    {
        foreach (var arm in Arm.ControlLast(trial.ArmCount))
        {
            var rows = Array.FindAll(trial.ObservedRowsOf(arm), row => SizeOf(trial, row) != 0);
            if (Math.Abs(rows.Sum(row => SizeOf(trial, row))) <= RoundOff * rows.Sum(row => Math.Abs(SizeOf(trial, row))))
            {
                throw NotEstimable(trial, arm, "sums to 0");
            }

            if (trial.ObservedUnitsByArm(rows)[arm] < 2)
            {
                throw NotEstimable(trial, arm, $"is 0 in all but one {(trial.IsClustered ? "cluster" : "unit")}");
            }
        }
    }

    private static InputException NotEstimable(Trial trial, int arm, string fault) =>
        new($"Not estimable: {(trial.Per is { } per ? $"the denominator '{per.Name}'" : "the weight")} {fault} in the {trial.NameOf(arm)} arm.")
        {
            Settings = [trial.Per is null ? nameof(TrialData.Weights) : nameof(TrialData.Per)],
        };

    private static Line LineOf(int arm, ArmScores numerator, ArmScores denominator, List<Notice> notices)
    {
        var (trial, below) = (numerator.Trial, denominator.Estimate(Contrast.Mean(arm)));
        if (below.Value == 0)
        {
            throw NotEstimable(trial, arm, "sums to 0");
        }

        if (trial.Per is { } per && below.Error > MostRelativeError * Math.Abs(below.Value))
        {
            var message =
                $"The interval and p-value may not be reliable: in the {trial.NameOf(arm)} arm, the standard error of the denominator '{per.Name}' is over a quarter of its mean.";
            notices.Add(new Notice("unsteady-denominator", message).With("arm", arm).With("relativeError", below.Error / Math.Abs(below.Value)));
        }

        return new Line(Moments.Of(numerator.Values(Contrast.Mean(arm))).Mean / below.Value, below.Value);
    }

    private static ArmScores Linearise(ArmScores numerator, ArmScores denominator, Line[] lines)
    {
        var (trial, rows) = (numerator.Trial, Spans.AllRows(numerator.Trial.Rows));
        ArmColumns ByArm(ArmColumns above, ArmColumns below) =>
            ArmColumns.Of(trial.ArmCount, arm => Array.ConvertAll(rows, row => lines[arm].At(above[arm, row], below[arm, row])));
        Line OwnLine(int row) => lines[Math.Max(Arm.Control, trial.Arms.Span[row])];
        var outcomes = Array.ConvertAll(rows, row => OwnLine(row).At(trial.Outcomes.Span[row], denominator.Trial.Outcomes.Span[row]));
        return numerator with
        {
            Trial = trial with { Outcomes = outcomes },
            Means = ByArm(numerator.Means, denominator.Means),
            Fitted = ByArm(numerator.Fitted, denominator.Fitted),
            BlockEffects = numerator.BlockEffects is { } effects
                ? Array.ConvertAll(rows, row => OwnLine(row).Change(effects[row], denominator.BlockEffects![row]))
                : null,
        };
    }

    /// <summary>The tangent of one arm's ratio.</summary>
    private readonly record struct Line(double Ratio, double Denominator)
    {
        public double Change(double above, double below) => (above - (Ratio * below)) / Denominator;

        public double At(double above, double below) => Ratio + Change(above, below);
    }
}
