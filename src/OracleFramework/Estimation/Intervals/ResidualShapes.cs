namespace OracleFramework.Estimation;

/// <summary>Every arm's <see cref="ArmShape"/>, and the scale of their residuals.</summary>
internal sealed record ResidualShapes(ArmShape[] Arms, double Scale)
{
    /// <summary>Residuals about the mean of a smaller cell are forced toward symmetry, so they are taken about their whole stratum's.</summary>
    public const int LeastCell = 5;

    public static ResidualShapes Of(ArmScores scores)
    {
        var trial = scores.Trial;
        var residuals = Residuals(scores);

        // The scores of a weighted mean have the weight in their residuals, and a shape wants it apart.
        for (var row = 0; row < trial.Weights.Length; row++)
        {
            residuals[row] = trial.WeightOf(row) > 0 ? residuals[row] / trial.WeightOf(row) : 0;
        }

        var scale = 0.0;
        foreach (var residual in residuals)
        {
            scale = Math.Abs(residual) > scale ? Math.Abs(residual) : scale;
        }

        scale = scale > 0 ? scale : 1;
        var shapes = new ArmShape[trial.ArmCount];
        for (var arm = 0; arm < shapes.Length; arm++)
        {
            var rows = trial.Weights.IsEmpty ? trial.ObservedRowsOf(arm) : Array.FindAll(trial.ObservedRowsOf(arm), row => trial.WeightOf(row) > 0);
            var weights = Array.ConvertAll(rows, row => trial.WeightOf(row) / (trial.Rows * scores.ChanceOfBeingSeen(row)));
            var clusters = trial.IsClustered ? Partition.ByLabel(trial.Clusters.Span.Gather(rows)) : null;
            shapes[arm] = OfArm(weights, residuals.Gather(rows), clusters, scale);
        }

        return new ResidualShapes(shapes, scale);
    }

    private static ArmShape OfArm(double[] weights, double[] residuals, int[][]? clusters, double scale)
    {
        var (total, squares, sum) = (0.0, 0.0, 0.0);
        for (var row = 0; row < weights.Length; row++)
        {
            total += weights[row];
            squares += weights[row] * weights[row];
            sum += weights[row] * residuals[row];
        }

        var mean = sum / total;
        var shape = new ArmShape { Outcomes = total * total / squares };
        for (var row = 0; clusters is null && row < weights.Length; row++)
        {
            shape.Add(weights[row], (residuals[row] - mean) / scale);
        }

        foreach (var cluster in clusters ?? [])
        {
            var weight = cluster.Sum(row => weights[row]);
            shape.Add(weight, cluster.Sum(row => weights[row] * (residuals[row] - mean)) / weight / scale);
        }

        return shape;
    }

    /// <summary>Each outcome less its fitted mean, and less what it shares with its cell or small stratum. NaN for a lost one.</summary>
    private static double[] Residuals(ArmScores scores)
    {
        var (trial, layout) = (scores.Trial, scores.Layout);
        var residuals = trial.Outcomes.ToArray();
        var arms = trial.Arms.Span;
        for (var row = 0; row < residuals.Length; row++)
        {
            residuals[row] -= arms[row] == Arm.NotEnrolled ? 0 : scores.Fitted[arms[row], row];
        }

        if (layout.CentreCount == 1 && layout.PooledStrata.Length == 0)
        {
            return residuals;
        }

        var rows = trial.ObservedRows();
        var labels = new int[trial.Rows];
        foreach (var (index, stratum) in layout.PooledStrata.Index())
        {
            Array.ForEach(stratum, row => labels[row] = layout.CentreCount + index);
        }

        foreach (var row in rows.Where(row => layout.Centres[row] != VarianceLayout.CommonCentre))
        {
            var firstCell = layout.Centres[row] - trial.Arms.Span[row];
            var isLarge = !layout.CentreSizes.AsSpan(firstCell, trial.ArmCount).ContainsAnyInRange(0, LeastCell - 1);
            labels[row] = isLarge ? layout.Centres[row] : firstCell;
        }

        var means = Spans.MeansBy(labels.Gather(rows), layout.CentreCount + layout.PooledStrata.Length, residuals.Gather(rows));
        Array.ForEach(rows, row => residuals[row] -= means[labels[row]]);
        return residuals;
    }
}
