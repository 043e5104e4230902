using System.Runtime.InteropServices;

namespace OracleFramework.Estimation;

/// <summary>
/// The score arithmetic, apart from any fitting: ψ = μ̂1 − μ̂0 + W(Y − μ̂1)/e − (1 − W)(Y − μ̂0)/(1 − e).
/// The estimate is the mean of ψ and its standard error sd(ψ)/√n. Every row of the data has an outcome and a propensity.
/// </summary>
internal sealed record Scores(TrialData Data, double[] MeanTreated, double[] MeanControl)
{
    public int[] Folds { get; init; } = [];

    /// <summary>Set when the means are batches' own arm means and e their treated shares, which makes the mean of ψ their weighted difference.</summary>
    public (ArmMoments[] Moments, int[] OfRow)? Batches { get; init; }

    /// <summary>Scores that ignore the covariates: each arm's μ̂ is its inverse-probability-weighted mean.</summary>
    public static Scores WithArmMeans(TrialData data)
    {
        double[] Mean(bool treated)
        {
            var rows = data.Treated.Span.RowsEqualTo(treated);
            var mean = rows.Sum(row => data.Outcomes.Span[row] / data.OwnArmProbability(row)) / rows.Sum(row => 1 / data.OwnArmProbability(row));
            return [.. Enumerable.Repeat(mean, data.Rows)];
        }

        return new Scores(data, Mean(true), Mean(false));
    }

    public double Residual(int row) => Data.Outcomes.Span[row] - (Data.Treated.Span[row] ? MeanTreated : MeanControl)[row];

    /// <summary>Each row's score for treatedWeight · E[Y(1)] + controlWeight · E[Y(0)]; by default, ψ.</summary>
    public double[] Values(double treatedWeight = 1, double controlWeight = -1)
    {
        ReadOnlySpan<double> outcomes = Data.Outcomes.Span,
            propensities = Data.Propensities.Span;
        var treated = MemoryMarshal.AsBytes(Data.Treated.Span);
        var values = new double[outcomes.Length];
        for (var row = 0; row < values.Length; row++)
        {
            double w = treated[row],
                y = outcomes[row],
                e = propensities[row],
                first = MeanTreated[row],
                second = MeanControl[row];
            values[row] = (treatedWeight * (first + (w * (y - first) / e))) + (controlWeight * (second + ((1 - w) * (y - second) / (1 - e))));
        }

        return values;
    }

    public Inference Effect(double level) =>
        Batches is { } batches && Data.Clusters.IsEmpty ? BatchDifference.Of(batches.Moments, level) : Contrast(1, -1, level);

    /// <summary>Inference on treatedWeight · E[Y(1)] + controlWeight · E[Y(0)].</summary>
    public Inference Contrast(double treatedWeight, double controlWeight, double level)
    {
        var (estimate, influences) = Influences(treatedWeight, controlWeight);
        var variance = Data.Clusters.IsEmpty
            ? ByArm(influences)
            : ClusterVariance.Of(Data, influences, row => Batches is { } batches ? (2 * batches.OfRow[row]) + (Data.Treated.Span[row] ? 1 : 0) : 0);
        return new Inference(estimate, Math.Sqrt(variance.Variance), variance.DegreesOfFreedom, level);
    }

    /// <summary>The estimate, and each row's part in its error, scaled so that without clusters the squares sum to the variance.</summary>
    public (double Estimate, double[] Influences) Influences(double treatedWeight = 1, double controlWeight = -1)
    {
        var n = Data.Rows;
        var values = Values(treatedWeight, controlWeight);
        var estimate = Moments.Of(values).Mean;
        var clustered = !Data.Clusters.IsEmpty;
        var scale = 1 / Math.Sqrt(n * (clustered ? n : n - 1.0));
        for (var row = 0; row < n; row++)
        {
            if (Batches is { } batches)
            {
                var cell = batches.Moments[batches.OfRow[row]].Arm(Data.Treated.Span[row]).Count;
                var correction = clustered ? 1 : cell / (cell - 1.0);
                values[row] = (values[row] - Fitted(row, treatedWeight, controlWeight)) * Math.Sqrt(correction) / n;
            }
            else
            {
                values[row] = (values[row] - estimate) * scale;
            }
        }

        return (estimate, values);
    }

    /// <summary>
    /// The row's term in an importance-weighted estimate of Var(ψ) under another design,
    /// in which its arm would have had the given probability.
    /// </summary>
    public double VarianceTermUnder(int row, double ownArmProbability, double effect)
    {
        var deviation = Fitted(row, 1, -1) - effect + ((Data.Treated.Span[row] ? 1 : -1) * Residual(row) / ownArmProbability);
        return ownArmProbability / Data.OwnArmProbability(row) * deviation * deviation;
    }

    public Scores Take(ReadOnlySpan<int> rows) => new(Data.Take(rows), MeanTreated.Gather(rows), MeanControl.Gather(rows));

    private VarianceSum ByArm(double[] influences)
    {
        double treatedPart = 0,
            controlPart = 0;
        var arms = MemoryMarshal.AsBytes(Data.Treated.Span);
        for (var row = 0; row < influences.Length; row++)
        {
            var square = influences[row] * influences[row];
            (treatedPart, controlPart) = (treatedPart + (arms[row] * square), controlPart + ((1 - arms[row]) * square));
        }

        var variance = default(VarianceSum);
        variance.Add(treatedPart, Math.Max(1, arms.Count((byte)1) - 1));
        variance.Add(controlPart, Math.Max(1, arms.Count((byte)0) - 1));
        return variance;
    }

    private double Fitted(int row, double treatedWeight, double controlWeight) =>
        (treatedWeight * MeanTreated[row]) + (controlWeight * MeanControl[row]);
}
