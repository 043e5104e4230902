using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>
/// An additive model. Each feature's slope and each feature's bend has its own penalty, set by marginal likelihood (MacKay's updates),
/// which removes irrelevant features and straightens linear ones.
/// </summary>
internal sealed class AdditiveLearner(int? fixedCosines, double? fixedPenalty) : ILearner
{
    private const int MostTuningRows = 20_000;
    private const int MostFeatures = 400;
    private const int MostBendTerms = 240;
    private const int Updates = 14;

    // Each degree of freedom is charged this many times, since marginal likelihood alone lets in a third of irrelevant features.
    private const double Sparsity = 1.6;
    private const double LeastFreedom = 0.02;
    private const double Removed = 1e12;

    public LearnerFit Fit(LearningTask task) => WideTask.Fit(task, MostFeatures, FitFeatures);

    private LearnerFit FitFeatures(LearningTask task, int[] features)
    {
        var bendable = Array.ConvertAll(features, j => AdditiveCurve.Learn(j, task.Head(10 * MostTuningRows).Features.Column(j)));
        var continuous = Math.Max(1, bendable.Count(curve => curve.Cosines > 0));
        var cosines = fixedCosines
            ?? (int)
                Math.Clamp(Math.Min(1.5 * Math.Sqrt(task.Rows), Math.Min(MostBendTerms, task.Rows / 2.0) / continuous), 2, task.IsVariance ? 16 : 60);
        return Fit(task, Array.ConvertAll(bendable, curve => curve with { Cosines = Math.Min(curve.Cosines, cosines) }), weights: null);
    }

    private LearnerFit Fit(LearningTask task, AdditiveCurve[] candidates, double[]? weights)
    {
        var (penalties, tuningFreedom) = fixedPenalty is { } given
            ? ([.. candidates.Select(_ => new[] { given, given })], 0)
            : Tune(task.Head(MostTuningRows), candidates, weights);
        var kept = candidates
            .Zip(penalties, (curve, own) => (Curve: own[1] < Removed ? curve : curve with { Cosines = 0 }, Slope: own[0], Bend: own[1]))
            .Where(term => term.Slope < Removed || term.Curve.Cosines > 0)
            .ToArray();
        var curves = Array.ConvertAll(kept, term => term.Curve);
        var fit = BasisFit.Of(
            task,
            weights,
            rows => AdditiveRegressor.Basis(curves, rows),
            Expand(curves, [.. kept.Select(term => new[] { term.Slope, term.Bend })]),
            tuningFreedom
        );
        var description = FormattableString.Invariant($"additive ({curves.Length} of {task.Features.Columns} features, {fit.Freedom:0.#} df)");
        return new LearnerFit(new AdditiveRegressor(curves, fit.Coefficients, task.IsVariance), description, () => fit.HeldOut)
        {
            NeverNegative = true,
            NoiseShares = fit.NoiseShares,
            Reweight = rowWeights => Fit(task, candidates, rowWeights),
        };
    }

    private static double[] Expand(AdditiveCurve[] curves, double[][] penalties) =>
        [BasisFit.InterceptPenalty, .. curves.SelectMany((curve, c) => Enumerable.Repeat(penalties[c][1], curve.Terms - 1).Prepend(penalties[c][0]))];

    /// <summary>The (slope, bend) penalties of each curve, and the degrees of freedom that choosing them took.</summary>
    private static (double[][] Penalties, double TuningFreedom) Tune(LearningTask task, AdditiveCurve[] curves, double[]? weights)
    {
        using var equations = new NormalEquations(task, weights, rows => AdditiveRegressor.Basis(curves, rows), 1 + curves.Sum(curve => curve.Terms));
        double[][] penalties = [.. curves.Select(curve => new[] { 1.0, curve.Cosines > 0 ? 0.1 : Removed })];
        var tuningFreedom = 0.0;
        for (var update = 0; update < Updates; update++)
        {
            task.Context.Cancellation.ThrowIfCancellationRequested();
            var expanded = Expand(curves, penalties);
            var (coefficients, freedoms) = SolveActive(equations.Gram, equations.Projections, expanded);
            var noise = equations.ResidualSquares(coefficients) / Math.Max(1, task.Rows - (Sparsity * freedoms.Sum()));
            equations.Update(coefficients);
            tuningFreedom = 0;
            for (int c = 0, at = 1; c < curves.Length; at += curves[c++].Terms)
            {
                for (var part = 0; part < 2; part++)
                {
                    var terms = part == 0 ? at..(at + 1) : (at + 1)..(at + curves[c].Terms);
                    double freedom = freedoms[terms].Sum(),
                        size = Vectorised.Dot(coefficients.AsSpan(terms), coefficients.AsSpan(terms));
                    var isRemoved = size == 0 || (freedom < LeastFreedom && update > 1 && Sparsity * freedom * noise / size > penalties[c][part]);
                    penalties[c][part] = isRemoved ? Removed : Math.Clamp(Sparsity * freedom * noise / size, 1e-8, Removed);
                    tuningFreedom +=
                        isRemoved ? 0
                        : part == 0 ? Math.Min(2 * (1 - freedom), 4 * freedom)
                        : Math.Min(1, 4 * freedom);
                }
            }
        }

        return (penalties, tuningFreedom);
    }

    /// <summary>Ridge regression on the terms not yet removed: each term's coefficient and degrees of freedom.</summary>
    private static (double[] Coefficients, double[] Freedoms) SolveActive(Matrix gram, double[] projections, double[] penalties)
    {
        int[] active = [.. Enumerable.Range(0, penalties.Length).Where(term => penalties[term] < Removed)];
        using var reduced = new Matrix(active.Length, active.Length);
        for (var a = 0; a < active.Length; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                reduced[a, b] = gram[active[a], active[b]];
            }
        }

        using var factor = new Cholesky(reduced, Array.ConvertAll(active, term => penalties[term]));
        double[] solution = factor.Solve(Array.ConvertAll(active, term => projections[term])),
            inverseDiagonal = Cholesky.ColumnSquares(factor.InverseFactor);
        double[] coefficients = new double[penalties.Length],
            freedoms = new double[penalties.Length];
        for (var a = 0; a < active.Length; a++)
        {
            (coefficients[active[a]], freedoms[active[a]]) = (solution[a], Math.Max(0, 1 - (penalties[active[a]] * inverseDiagonal[a])));
        }

        return (coefficients, freedoms);
    }
}
