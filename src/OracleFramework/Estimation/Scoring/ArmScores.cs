namespace OracleFramework.Estimation;

/// <summary>
/// The score arithmetic, apart from any fitting. For every unit and arm, ψa = μ̂a + 1{arm a, observed} · (Y − μ̂a)/(pa · r̂a).
/// The mean of ψa estimates arm a's mean, and every estimate is a function of such means.
/// </summary>
/// <param name="Trial">The units, with their probabilities. Some may lack an outcome or an arm.</param>
/// <param name="Means">μ̂a for each unit.</param>
internal sealed record ArmScores(Trial Trial, ArmColumns Means)
{
    /// <summary>The means as they first were, before any was moved to its cell's own.</summary>
    public ArmColumns Fitted { get; init; } = Means;

    /// <summary>The trial with its outcomes as they were measured. It differs from <see cref="Trial"/> only in the scores of <see cref="Ratios"/>.</summary>
    public Trial AsMeasured
    {
        get => field ?? Trial;
        init;
    }

    /// <summary>r̂: each unit's chance of an outcome under its own arm. Null if none was lost.</summary>
    public double[]? ResponseRates { get; init; }

    /// <summary>What its block says of each unit's residual, which stands in for a lost one in place of 0.</summary>
    public double[]? BlockEffects { get; init; }

    /// <summary>Which units were drawn together, and which means they are measured from.</summary>
    public VarianceLayout Layout
    {
        get => field ??= VarianceLayout.OfIndependentDraws(Trial);
        init;
    }

    /// <summary>Scores that ignore the covariates: each arm's μ̂ is its inverse-probability-weighted mean.</summary>
    public static ArmScores WithArmMeans(Trial trial) => new(trial, Calibration.OverallMeans(trial, responseRates: null));

    /// <summary>The outcome's two values, if it has just two and an arm's mean is a mix of them.</summary>
    public (double Low, double High)? TwoValues() => AsMeasured.Per is null ? BinaryLimits.ValuesOf(AsMeasured.ObservedOutcomes()) : null;

    /// <summary>Y − μ̂ under the unit's own arm.</summary>
    public double Residual(int row) => Trial.Outcomes.Span[row] - Means[Trial.Arms.Span[row], row];

    /// <summary>pa · r̂a under the unit's own arm.</summary>
    public double ChanceOfBeingSeen(int row) => Trial.OwnProbability(row) * (ResponseRates?[row] ?? 1);

    /// <summary>Each unit's Σ wa · ψa.</summary>
    public double[] Values(Contrast contrast)
    {
        var values = new double[Trial.Rows];
        var weightOfArm = new double[Trial.ArmCount];
        foreach (var (arm, weight) in contrast.Terms)
        {
            weightOfArm[arm] += weight;
            var means = Means[arm];
            for (var row = 0; row < values.Length; row++)
            {
                values[row] += weight * means[row];
            }
        }

        var arms = Trial.Arms.Span;
        var outcomes = Trial.Outcomes.Span;
        for (var row = 0; row < values.Length; row++)
        {
            if (arms[row] is var arm and not Arm.NotEnrolled)
            {
                values[row] += weightOfArm[arm] * Completed(row, outcomes[row] - Means[arm, row]) / Trial.Probabilities![arm, row];
            }
        }

        return values;
    }

    public Estimated Estimate(Contrast contrast) => Variance.Of(Values(contrast), Layout);

    /// <summary>
    /// The row's term in an importance-weighted estimate of the variance of an effect's scores under another design,
    /// in which the row's arm would have had the given probability, and the row the given chance of being enrolled.
    /// </summary>
    public double VarianceTermUnder(int row, double ownProbability, int arm, double effect, double enrolment = 1)
    {
        var ownArm = Trial.Arms.Span[row];
        var ifLeftOut = Means[arm, row] - Means[Arm.Control, row] - effect;
        var fromLeftOut = (1 - enrolment) * ifLeftOut * ifLeftOut;
        if (ownArm == Arm.NotEnrolled)
        {
            return fromLeftOut;
        }

        var sign = (ownArm == arm ? 1 : 0) - (ownArm == Arm.Control ? 1 : 0);
        var deviation = ifLeftOut + (sign * Completed(row, Residual(row)) / ownProbability);
        return fromLeftOut + (ownProbability / Trial.OwnProbability(row) * deviation * deviation);
    }

    /// <summary>Every row's term, for a trial without a frame, under these probabilities.</summary>
    public double[] VarianceTermsUnder(ArmColumns probabilities, int arm, double effect)
    {
        var terms = probabilities.RowSums();
        for (var row = 0; row < terms.Length; row++)
        {
            terms[row] = VarianceTermUnder(row, probabilities[Trial.Arms.Span[row], row], arm, effect, enrolment: terms[row]);
        }

        return terms;
    }

    /// <summary>A value whose expectation, over whether the outcome arrives, is the unit's residual.</summary>
    private double Completed(int row, double residual)
    {
        var expected = BlockEffects?[row] ?? 0;
        return double.IsNaN(residual) ? expected : expected + ((residual - expected) / (ResponseRates?[row] ?? 1));
    }
}
