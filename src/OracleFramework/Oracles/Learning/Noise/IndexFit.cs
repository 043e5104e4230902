using System.Numerics.Tensors;

namespace OracleFramework.Oracles.Learning;

/// <summary>
/// A generalised linear model with a ridge on each slope. The ridges follow MacKay's updates, each pulled toward their common value,
/// so that one strong covariate is hardly shrunk while many weak ones are.
/// </summary>
/// <param name="Index">η as a function of the features.</param>
/// <param name="HeldOut">Each row's η without that row, by one Newton step.</param>
internal sealed record IndexFit(CurvedIndex Index, double[] HeldOut)
{
    private const int Steps = 8;
    private const double LongestStep = 2;
    private const double MostLeverage = 0.9;
    private const double InterceptRidge = 1e-8;

    // The weights of the priors, in slopes' worth of evidence.
    private const double PullToTypical = 2;
    private const double PullToCommon = 1;

    /// <summary>Fits the table's rows, which are the first of the features. Only the share <paramref name="trust"/> of each slope is kept.</summary>
    public static IndexFit Of(FeatureMatrix features, TermTable table, Family family, double trust)
    {
        if (trust == 0)
        {
            return new IndexFit(new CurvedIndex(family.Start, [], []), [.. Enumerable.Repeat(family.Start, features.Rows)]);
        }

        var (coefficients, fitted, changes) = Solve(table, family);
        var slopes = Array.ConvertAll(coefficients[1..], slope => trust * slope);
        var centre = double.Lerp(family.Start, coefficients[0], trust);
        var index = new CurvedIndex(centre - TermTable.Dot(slopes, table.Means), table.Terms, slopes);
        var heldOut = new double[features.Rows];
        for (var row = 0; row < heldOut.Length; row++)
        {
            heldOut[row] = row < table.Rows ? double.Lerp(family.Start, fitted[row] - changes[row], trust) : index.At(features.Row(row));
        }

        return new IndexFit(index, heldOut);
    }

    /// <summary>Fisher scoring. Returns the coefficients, each row's η, and how far the row itself moved that η.</summary>
    private static (double[] Coefficients, double[] Fitted, double[] OwnChanges) Solve(TermTable table, Family family)
    {
        var count = table.Columns.Length;
        double[] coefficients = [family.Start, .. new double[count - 1]];
        double[] precisions = [InterceptRidge, .. Enumerable.Repeat(1 / (family.TypicalSlope * family.TypicalSlope), count - 1)];
        double[] fitted = table.Combine(coefficients),
            weights = new double[table.Rows],
            scores = new double[table.Rows];
        for (var step = 0; ; step++)
        {
            for (var row = 0; row < fitted.Length; row++)
            {
                var (weight, residual) = family.Score(row, fitted[row]);
                weights[row] = weight / family.Dispersion;
                scores[row] = weights[row] * residual;
            }

            var covariance = SmallInverse.Of(table.Gram(weights), precisions);
            if (step == Steps)
            {
                return (coefficients, fitted, OwnChanges(table, covariance, weights, scores));
            }

            double[] gradient = [.. table.Times(scores).Select((score, j) => score - (precisions[j] * coefficients[j]))];
            var move = covariance.Times(gradient);
            var changes = table.Combine(move);
            var share = Math.Min(1, LongestStep / Math.Abs(TensorPrimitives.MaxMagnitude<double>(changes)));
            TensorPrimitives.MultiplyAdd(move, share, coefficients, coefficients);
            TensorPrimitives.MultiplyAdd(changes, share, fitted, fitted);
            if (step > 0)
            {
                UpdateRidges(precisions, coefficients, covariance, family.TypicalSlope);
            }
        }
    }

    private static void UpdateRidges(double[] precisions, double[] coefficients, SmallInverse covariance, double typicalSlope)
    {
        double[] freedoms = [.. precisions.Select((precision, j) => 1 - (precision * covariance.Rows[j][j]))];
        var squares = TermTable.Dot(coefficients.AsSpan(1), coefficients.AsSpan(1));
        var common = (squares + (PullToTypical * typicalSlope * typicalSlope)) / (freedoms.Skip(1).Sum() + PullToTypical);
        for (var j = 1; j < precisions.Length; j++)
        {
            precisions[j] = (freedoms[j] + PullToCommon) / ((coefficients[j] * coefficients[j]) + (PullToCommon * common));
        }
    }

    private static double[] OwnChanges(TermTable table, SmallInverse covariance, double[] weights, double[] scores)
    {
        var changes = new double[table.Rows];
        for (var column = 0; column < table.Columns.Length; column++)
        {
            var spread = table.Combine(covariance.Rows[column]);
            TensorPrimitives.MultiplyAdd(spread, table.Columns[column], changes, changes);
        }

        for (var row = 0; row < changes.Length; row++)
        {
            var leverage = Math.Min(MostLeverage, weights[row] * changes[row]);
            changes[row] *= scores[row] / (1 - leverage);
        }

        return changes;
    }
}
