using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>Penalised least squares on basis functions, streamed in blocks of rows, with leave-one-out predictions from the leverages.</summary>
/// <param name="Coefficients">One for each basis function; the first is the intercept.</param>
/// <param name="HeldOut">Leave-one-out predictions, on the targets' scale.</param>
/// <param name="NoiseShares">One minus each row's leverage.</param>
internal sealed record BasisFit(double[] Coefficients, double[] HeldOut, double[] NoiseShares)
{
    public const double InterceptPenalty = 1e-6;
    private const int BlockRows = 2048;
    private const int PredictionRows = 256;
    private const long MostCachedCells = 1 << 24;
    private const int MostScoringSteps = 12;
    private const double Converged = 0.01;

    /// <summary>The effective number of parameters.</summary>
    public double Freedom => NoiseShares.Length - NoiseShares.Sum();

    /// <summary>Fits all the task's rows.</summary>
    /// <param name="task">The rows.</param>
    /// <param name="weights">Their weights, for a mean.</param>
    /// <param name="basis">The basis at some rows: a row for each function, the constant first.</param>
    /// <param name="penalties">The ridge penalty of each function.</param>
    /// <param name="tuningFreedom">Degrees of freedom spent on choosing the basis and penalties, by which plain leave-one-out would flatter the fit.</param>
    public static BasisFit Of(LearningTask task, double[]? weights, Func<FeatureMatrix, Matrix> basis, double[] penalties, double tuningFreedom)
    {
        var response = new WorkingResponse(task, weights);
        var cache = new Matrix?[(task.Rows + BlockRows - 1) / BlockRows];

        // Blocks are summed in order, whichever thread finishes first.
        double[] SumOverBlocks(Func<int, Matrix, double[]> work)
        {
            double[]? total = null;
            foreach (var wave in Enumerable.Range(0, cache.Length).Chunk(32))
            {
                var parts = new double[wave.Length][];
                task.Context.For(wave.Length, i =>
                {
                    var (block, start) = (wave[i], wave[i] * BlockRows);
                    var values = cache[block] ?? response.Weigh(basis(task.Features.Slice(start, Math.Min(BlockRows, task.Rows - start))), start);
                    parts[i] = work(start, values);
                    cache[block] = (long)start * penalties.Length < MostCachedCells ? values : null;
                    (cache[block] is null ? values : null)?.Dispose();
                });
                Array.ForEach(parts, part => Vectorised.AddScaled(total ??= new double[part.Length], 1, part));
            }

            return total!;
        }

        double[] Project(int start, Matrix values) => values.Times(response.Values.AsSpan(start, values.Columns));
        var terms = penalties.Length;
        var sums = SumOverBlocks(
            (start, values) =>
            {
                using var part = values.Gram();
                var flat = new double[terms * (terms + 1)];
                for (var term = 0; term <= terms; term++)
                {
                    (term < terms ? part.Row(term) : Project(start, values)).CopyTo(flat.AsSpan(term * terms));
                }

                return flat;
            }
        );
        using var gram = new Matrix(terms, terms);
        for (var term = 0; term < terms; term++)
        {
            sums.AsSpan(term * terms, terms).CopyTo(gram.Row(term));
        }

        using var factor = new Cholesky(gram, penalties);
        var coefficients = factor.Solve(sums.AsSpan(terms * terms));
        for (var (step, change) = (0, 1.0); response.Iterates && step < MostScoringSteps && change > Converged; step++)
        {
            var previous = coefficients;
            coefficients = factor.Solve(
                SumOverBlocks(
                    (start, values) =>
                    {
                        response.Update(values.Combine(previous), start);
                        return Project(start, values);
                    }
                )
            );
            Vectorised.AddScaled(previous, -1, coefficients);
            change = Math.Sqrt(Math.Abs(Vectorised.Dot(previous, gram.Times(previous))) / task.Rows);
        }

        double[] heldOut = new double[task.Rows],
            noiseShares = new double[task.Rows];
        SumOverBlocks(
            (start, values) =>
            {
                using var whitened = factor.InverseFactor.Times(values, lowerTriangular: true);
                double[] fitted = values.Combine(coefficients),
                    leverages = Cholesky.ColumnSquares(whitened);
                for (var i = 0; i < fitted.Length; i++)
                {
                    noiseShares[start + i] = Math.Max(1e-6, 1 - leverages[i]);
                    var (target, kept) = (response.Values[start + i], noiseShares[start + i] * Math.Max(0.5, 1 - (tuningFreedom / task.Rows)));
                    heldOut[start + i] = (target - ((target - fitted[i]) / kept)) / (response.RootWeights?[start + i] ?? 1);
                }

                return [];
            }
        );
        Array.ForEach(cache, values => values?.Dispose());
        return task.IsVariance
            ? Calibrated(task.Targets.Span, coefficients, Array.ConvertAll(heldOut, WorkingResponse.Variance), noiseShares)
            : new BasisFit(coefficients, heldOut, noiseShares);
    }

    /// <summary>Each row's basis times the coefficients; for a variance, the exponential of that.</summary>
    public static void Predict(FeatureMatrix features, Func<FeatureMatrix, Matrix> basis, double[] coefficients, bool isLogarithm, Span<double> predictions)
    {
        for (var start = 0; start < predictions.Length; start += PredictionRows)
        {
            using var values = basis(features.Slice(start, Math.Min(PredictionRows, predictions.Length - start)));
            var sums = values.Combine(coefficients);
            (isLogarithm ? Array.ConvertAll(sums, WorkingResponse.Variance) : sums).CopyTo(predictions[start..]);
        }
    }

    /// <summary>Undoes the cap's effect on the level, by the factor that minimises r²/σ̂ + σ̂ out of sample.</summary>
    private static BasisFit Calibrated(ReadOnlySpan<double> squares, double[] coefficients, double[] variances, double[] noiseShares)
    {
        double ratios = 0,
            sds = 0;
        for (var row = 0; row < variances.Length; row++)
        {
            (ratios, sds) = (ratios + (squares[row] / Math.Sqrt(variances[row])), sds + Math.Sqrt(variances[row]));
        }

        var factor = Math.Clamp(ratios / sds, 0.25, 1000);
        coefficients[0] += Math.Log(factor);
        return new BasisFit(coefficients, Array.ConvertAll(variances, variance => variance * factor), noiseShares);
    }
}
