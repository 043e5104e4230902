using OracleFramework.Oracles.Baselines;

namespace OracleFramework.Oracles.Learning;

/// <summary><see cref="NoiseMethod.Shape"/>: the learner's shape blended with the simple models', at the level of r².</summary>
internal static class ShapeFit
{
    // Predictions that differ by less than this, in logarithms, are those of a constant.
    private const double NoPattern = 1e-9;
    private const int ProbeRows = 256;

    /// <summary>A fit of r², in units of its mean.</summary>
    public static LearnerFit Of(ILearner learner, Residuals residuals, SimpleNoise simple)
    {
        var task = residuals.MeanTask with
        {
            Features = simple.Features,
            Targets = simple.Sizes.Values,
            IsVariance = true,
            ResidualPower = simple.Sizes.Power,
        };
        var learned = learner.Fit(task);
        var squares = residuals.Squares();
        var shape = ShapeBlend.Of(simple.Shape, Believed(task, learned, simple), squares, simple.Sizes.Heaviness);
        if (shape.IsFlat)
        {
            var constant = new ConstantLearner().Fit(task with { Targets = squares });
            return new LearnerFit(constant.Regressor, constant.Description, constant.HeldOut.ToArray) { NeverNegative = true, Note = learned.Note };
        }

        var variance = new ShapedVariance(
            simple.Ranks,
            Array.ConvertAll(shape.Parts, part => part.Regressor),
            Array.ConvertAll(shape.Parts, part => part.Weight),
            Math.Log(ShapeBlend.Level(shape.HeldOut, squares))
        );
        return new LearnerFit(variance, Describe(shape, task.ResidualPower), () => Array.ConvertAll(shape.HeldOut, variance.Of))
        {
            NeverNegative = true,
            Note = learned.Note,
        };
    }

    /// <summary>The learner's pattern in ln σ, as far as there is evidence for any pattern.</summary>
    private static Shape Believed(LearningTask task, LearnerFit learned, SimpleNoise simple)
    {
        var logarithm = new LogRegressor(VarianceFit.Bounded(task, learned, scale: 1), task.ResidualPower);
        var fitted = new double[Math.Min(task.Rows, ProbeRows)];
        logarithm.Predict(task.Features.Slice(0, fitted.Length), fitted);
        if (fitted.Max() - fitted.Min() < NoPattern)
        {
            return Shape.Flat(task.Rows);
        }

        var heldOut = Array.ConvertAll(learned.HeldOut.ToArray(), logarithm.Of);
        var evidence = Math.Max(simple.Evidence, Evidence.ForPredictions(heldOut, simple.Tame, task.Features.Columns));
        return Shape.Of($"({learned.Description})", logarithm, heldOut).Times(Evidence.Trust(evidence));
    }

    private static string Describe(Shape shape, double power)
    {
        var parts = shape.Parts.Select(part => FormattableString.Invariant($"{part.Weight:0.00} of {part.Description}"));
        return FormattableString.Invariant($"ln sd from |r|^{power:0.#}, as {string.Join(" + ", parts)}");
    }
}
