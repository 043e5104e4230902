namespace OracleFramework.Estimation;

/// <summary>One treated arm against the control: the intervals and tests of their means, of the difference and of the ratio.</summary>
/// <param name="Treated">The treated arm's mean.</param>
/// <param name="Control">The control's.</param>
/// <param name="Difference">The effect.</param>
/// <param name="Limits">The form of interval for this outcome.</param>
/// <param name="IsKnownVariance">Whether the variance follows from the means, as a plain binary outcome's does, and so costs no degrees of freedom.</param>
internal sealed record Comparison(Estimated Treated, Estimated Control, Estimated Difference, IContrastLimits Limits, bool IsKnownVariance)
{
    public static Comparison Of(ArmScores scores, int arm) => Of(scores, arm, ResidualShapes.Of(scores));

    public static Comparison Of(ArmScores scores, int arm, ResidualShapes shapes)
    {
        var (isWeighted, hasLinkedRows) = (!scores.Trial.Weights.IsEmpty, scores.Layout.HasLinkedRows);

        // A weighted rate without events has no variance to count degrees of freedom from, and its interval rests on the units alone.
        Estimated Estimate(Contrast contrast) =>
            scores.Estimate(contrast) is var estimated && estimated.Variance == 0 && isWeighted && !hasLinkedRows
                ? estimated with { Freedom = Math.Max(1, contrast.Terms.Sum(term => shapes.Arms[term.Arm].Units - 1)) }
                : estimated;
        return Of(
            (Estimate(Contrast.Mean(arm)), Estimate(Contrast.Mean(Arm.Control)), Estimate(Contrast.Effect(arm))),
            shapes with { Arms = [shapes.Arms[Arm.Control], shapes.Arms[arm]] },
            scores.TwoValues(),
            hasLinkedRows || isWeighted // Weights too leave the variance to be measured.
        );
    }

    /// <summary>From the estimates, the two arms' shapes, and the outcome's two values if it has just two.</summary>
    public static Comparison Of(
        (Estimated Treated, Estimated Control, Estimated Difference) means,
        ResidualShapes shapes,
        (double, double)? twoValues,
        bool hasLinkedRows
    )
    {
        var (treated, control) = (shapes.Arms[Arm.Treated], shapes.Arms[Arm.Control]);
        IContrastLimits limits = twoValues is { } values
            ? new BinaryLimits(values, (means.Treated.Value, treated.Outcomes), (means.Control.Value, control.Outcomes))
            : new SkewLimits(treated, control, shapes.Scale);
        return new Comparison(means.Treated, means.Control, means.Difference, limits, twoValues is not null && !hasLinkedRows);
    }

    /// <summary>The effect's interval alone, which costs far less than its p-value.</summary>
    public (double Lower, double Upper) EffectInterval(Looks looks)
    {
        var widest = Limits.Range.Most - Limits.Range.Least;
        return Within(Interval(Difference, Weights.Effect, looks.Critical(FreedomOf(Difference)), looks), Difference.Value, (-widest, widest));
    }

    public Inference Effect(Looks looks) => new(Difference, EffectInterval(looks), PValue(Difference, Weights.Effect, looks), looks.Level);

    public Inference Mean(bool ofTreated, Looks looks)
    {
        var (mean, weights) = ofTreated ? (Treated, Weights.TreatedMean) : (Control, Weights.ControlMean);
        var interval = Within(Interval(mean, weights, looks.Critical(FreedomOf(mean)), looks), mean.Value, Limits.Range);
        return new Inference(mean, interval, PValue(mean, weights, looks), looks.Level);
    }

    /// <summary>
    /// The effect over the size of the control mean, with Fieller's interval: every ratio ρ for which μ1 − ρ·μ0 may be 0.
    /// It excludes 0 just when the effect's does. Null when it is unbounded, as when the control mean may be 0.
    /// </summary>
    public Inference? Lift(Looks looks)
    {
        var critical = looks.Critical(FreedomOf(Difference));
        if (Control.Value == 0 || !Limits.SupportsRatio || HoldsZero(Interval(Control, Weights.ControlMean, critical, looks)))
        {
            return null;
        }

        bool Fits(double ratio) => HoldsZero(Interval(Against(ratio), new Weights(1, -ratio), critical, looks));
        var observed = Treated.Value / Control.Value;

        // Searching on each side of 1 apart ties the interval to the effect's test, whatever its shape.
        double End(int side) =>
            (1 - observed) * side <= 0 ? Boundary.Beyond(Fits, observed, side)
            : Fits(1) ? Boundary.Beyond(Fits, 1, side)
            : Boundary.Between(Fits, observed, 1);
        var leastRatio = Limits.Range.Least >= 0 ? Math.Min(0, observed) : double.NegativeInfinity;
        var (low, high) = (Math.Max(leastRatio, End(-1)) - 1, End(1) - 1);
        var size = Math.Abs(Control.Value);
        var lift = new Estimated(Difference.Value / size, Against(observed).Variance / size / size, Difference.Freedom);
        return double.IsFinite(high - low)
            ? new Inference(lift, Control.Value > 0 ? (low, high) : (-high, -low), PValue(Difference, Weights.Effect, looks), looks.Level)
            : null;
    }

    private static bool HoldsZero((double Lower, double Upper) interval) => interval.Lower <= 0 && interval.Upper >= 0;

    /// <summary>Cuts off impossible values. An adjusted estimate may itself lie just beyond them, and stays inside its interval.</summary>
    private static (double, double) Within((double Lower, double Upper) interval, double estimate, (double Least, double Most) range) =>
        (Math.Max(interval.Lower, Math.Min(range.Least, estimate)), Math.Min(interval.Upper, Math.Max(range.Most, estimate)));

    private double FreedomOf(Estimated estimated) => IsKnownVariance ? double.PositiveInfinity : estimated.Freedom;

    /// <summary>μ1 − ratio · μ0. Its variance is quadratic in the ratio, so the three known variances give it.</summary>
    private Estimated Against(double ratio)
    {
        var variance = ((1 - ratio) * Treated.Variance) + (ratio * (ratio - 1) * Control.Variance) + (ratio * Difference.Variance);
        return new Estimated(Difference.Value + ((1 - ratio) * Control.Value), Math.Max(0, variance), Difference.Freedom);
    }

    private (double Lower, double Upper) Interval(Estimated estimated, Weights weights, double critical, Looks looks)
    {
        var reach = Limits.Of(weights, estimated.Error, critical, looks.AreMany);
        return (estimated.Value - reach.Below, estimated.Value + reach.Above);
    }

    /// <summary>The level at which the interval just reaches 0.</summary>
    private double PValue(Estimated estimated, Weights weights, Looks looks)
    {
        var critical = estimated.Value == 0 ? 0 : Boundary.Beyond(critical => !HoldsZero(Interval(estimated, weights, critical, looks)), 0, 1);
        return looks.PValue(critical, FreedomOf(estimated));
    }
}
