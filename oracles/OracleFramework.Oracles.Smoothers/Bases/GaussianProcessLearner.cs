using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// A low-rank Gaussian process with a bandwidth for each feature. Marginal likelihood sets the bandwidths on a sample of the rows,
/// and widens those of irrelevant features until they drop out; the fit then uses every row.
/// </summary>
internal sealed class GaussianProcessLearner(double? fixedBandwidth, int? fixedRank) : ILearner
{
    private const int MostTuningRows = 2000;
    private const int MostFeatures = 100;
    private const int MostExtentRows = 100_000;
    private const int MostPivotRows = 4096;
    private const double LeastPenalty = 1e-6;
    private const double MostPenalty = 1e4;
    private const double MostScale = 100;

    // A steady pull on each log scale, in nats, so that a feature must earn its place.
    private const double Sparsity = 0.4;

    public LearnerFit Fit(LearningTask task) => WideTask.Fit(task, MostFeatures, FitFeatures);

    private LearnerFit FitFeatures(LearningTask task, int[] features)
    {
        var (sample, width) = (task.Head(MostTuningRows), features.Length);
        var columns = Enumerable.Range(0, task.Features.Columns).Select(task.Head(MostExtentRows).Features.Column);
        var space = new RadialFeatures(features, [], [.. columns.Select(column => FeatureExtent.Of([.. column.Order()]))]);

        // A search from wide bandwidths alone can mistake a fast wave for noise.
        double[] starts =
            fixedBandwidth is { } given ? [1 / given]
            : width <= 3 ? [0.7 / Math.Sqrt(width), 3.0 / width, 9.0 / width / width]
            : [0.9 / Math.Sqrt(width)];
        var settings = Array.ConvertAll(starts, scale => new Setting(
            space with
            {
                Scales = [.. Enumerable.Repeat(scale, width)],
            },
            Penalty: task.IsVariance ? 4 : 0.5
        ));
        var start =
            settings.Length == 1
                ? settings[0]
                : settings.MinBy(setting =>
                {
                    using var evidence = Evaluate(sample, new WorkingResponse(sample, null), setting);
                    return evidence.Value;
                })!;
        return Fit(task, Tune(sample, null, start, width <= 2 ? 12 : 22), null);
    }

    private LearnerFit Fit(LearningTask task, Setting setting, double[]? weights)
    {
        var (space, penalty) = setting;
        using var points = space.Points(task.Head(MostPivotRows).Features);
        var mostRank = fixedRank
            ?? (
                task.IsVariance ? 100
                : task.Rows > 100_000 ? 200
                : Math.Clamp(task.Rows / 3, 40, 360)
            );
        using var kernel = new LowRankKernel(
            points,
            Math.Min(mostRank, points.Columns),
            ProcessEvidence.Tolerance(penalty, task.Rows),
            task.Context.Seed
        );
        var centres = space.Features.Length > 0 ? kernel.Centres : [];
        using var whitening = new Matrix(centres.Length + 1, centres.Length + 1);
        using var centreWhitening = kernel.Whitening();
        whitening[0, 0] = 1;
        for (var row = 0; row < centres.Length; row++)
        {
            centreWhitening.Row(row).CopyTo(whitening.Row(row + 1)[1..]);
        }

        Matrix Basis(FeatureMatrix rows)
        {
            using var kernels = space.Kernels(rows, centres);
            return whitening.Times(kernels, lowerTriangular: true);
        }

        var fit = BasisFit.Of(
            task,
            weights,
            Basis,
            [BasisFit.InterceptPenalty, .. centres.Select(_ => penalty)],
            tuningFreedom: space.Features.Length
        );
        var description = FormattableString.Invariant(
            $"gaussian-process ({space.Features.Length} of {task.Features.Columns} features, {fit.Freedom:0.#} df)"
        );
        return new LearnerFit(new GaussianProcessRegressor(space, centres, whitening.Combine(fit.Coefficients), task.IsVariance), description, () =>
            fit.HeldOut
        )
        {
            NeverNegative = true,
            NoiseShares = fit.NoiseShares,
            Reweight = rowWeights => Fit(task, Tune(task.Head(MostTuningRows), rowWeights, setting, 7), rowWeights),
        };
    }

    private ProcessEvidence Evaluate(LearningTask sample, WorkingResponse response, Setting setting)
    {
        sample.Context.Cancellation.ThrowIfCancellationRequested();
        var mostRank = Math.Min(fixedRank ?? int.MaxValue, sample.IsVariance ? 40 : Math.Clamp(sample.Rows / 8, 48, 128));
        return new ProcessEvidence(
            setting.Space.Points(sample.Features),
            response,
            setting.Penalty,
            Math.Min(mostRank, sample.Rows),
            sample.Context.Seed
        );
    }

    /// <summary>Rprop on the logarithms. It uses only the gradient's signs, so neither a change of centres nor round-off disturbs its path.</summary>
    private Setting Tune(LearningTask sample, double[]? weights, Setting setting, int iterations)
    {
        var response = new WorkingResponse(sample, weights);
        var moves = new Move[sample.Features.Columns + 1];
        Array.Fill(moves, new Move(Size: 0.35, Direction: 0));
        moves[^1] = new Move(Size: 0.7, Direction: 0);
        for (var iteration = 0; iteration < iterations && setting.Space.Features.Length > 0; iteration++)
        {
            using var evidence = Evaluate(sample, response, setting);
            var (gradient, space) = (evidence.Gradient(), setting.Space);
            response.Update(response.Iterates ? evidence.Fitted : []);
            var penalty = Math.Clamp(setting.Penalty * Step(ref moves[^1], gradient[^1]), LeastPenalty, MostPenalty);
            double[] scales =
            [
                .. space.Scales.Select(
                    (scale, j) =>
                        fixedBandwidth is null ? Math.Min(MostScale, scale * Step(ref moves[space.Features[j]], gradient[j] + Sparsity)) : scale
                ),
            ];

            // A feature goes once even its linear part is too small for the rows to detect.
            int[] kept =
            [
                .. Enumerable.Range(0, scales.Length).Where(j => fixedBandwidth is not null || scales[j] * scales[j] * sample.Rows > 0.2 * penalty),
            ];
            setting = new Setting(
                space with
                {
                    Features = Array.ConvertAll(kept, j => space.Features[j]),
                    Scales = Array.ConvertAll(kept, j => scales[j]),
                },
                penalty
            );
        }

        return setting;
    }

    private static double Step(ref Move move, double slope)
    {
        var direction = slope > 0 ? -1 : 1;
        move = new Move(
            move.Direction == 0 ? move.Size
                : direction == move.Direction ? Math.Min(1.25 * move.Size, 1)
                : move.Size / 2,
            direction
        );
        return Math.Exp(direction * move.Size);
    }

    private sealed record Setting(RadialFeatures Space, double Penalty);

    private readonly record struct Move(double Size, int Direction);
}
