namespace OracleFramework.Simulation;

/// <summary>
/// A known truth to simulate from. A unit is a uniform point of the unit cube, which fixes its mean and sd under each arm.
/// Other covariate distributions come from transforming that point. Implementations are immutable.
/// </summary>
public abstract class Scenario
{
    private readonly Lazy<Population> _population;

    /// <summary>Names the scenario. A dimension of 0 means that there are no covariates.</summary>
    protected Scenario(string name, int dimension)
    {
        Require.InRange("A scenario's dimension", dimension, 0, 1000);
        (Name, Dimension, _population) = (name, dimension, new Lazy<Population>(() => Population.Of(this)));
    }

    /// <summary>The name that selects it.</summary>
    public string Name { get; }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension { get; }

    /// <summary>The number of arms, with the control: 2, except in a <see cref="MultiArmScenario"/>.</summary>
    public int Arms { get; private protected init; } = Arm.Two;

    /// <summary>What it is, in a sentence.</summary>
    public virtual string Description => "";

    /// <summary>The best α that any oracle can guarantee on functions like these, where theory gives one.</summary>
    public virtual double? MinimaxRate => null;

    /// <summary>The average treatment effect τ, by numerical integration. With several arms, that of the first after the control.</summary>
    public double Effect => Effects[0];

    /// <summary>The effect of each arm after the control.</summary>
    public IReadOnlyList<double> Effects => Population.Effects;

    internal Population Population => _population.Value;

    /// <summary>V*, the least variance of any unbiased design with n units: (E[(σ1 + σ0)²] + Var(μ1 − μ0))/n.</summary>
    /// <remarks>With k arms beside the control it is the least sum of the k variances, in which σ0 counts as √k · σ0.</remarks>
    public double Bound(int n) => Population.UnitBound / n;

    /// <summary>The true μ of an arm at a point.</summary>
    public abstract double Mean(bool treated, ReadOnlySpan<double> point);

    /// <summary>The true σ of an arm at a point.</summary>
    public abstract double Sd(bool treated, ReadOnlySpan<double> point);

    /// <summary>Draws an outcome for each unit from its arm and that arm's mean and sd. By default the noise is Gaussian.</summary>
    public virtual void DrawOutcomes(
        ReadOnlySpan<bool> treated,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> sd,
        RandomSource random,
        Span<double> outcomes
    )
    {
        random.FillNormal(outcomes);
        System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(outcomes, sd, mean, outcomes);
    }

    /// <summary>What the experimenter sees of the points, given as an array for each coordinate. By default they are the covariates x1, x2 and so on.</summary>
    public virtual Covariates Observe(IReadOnlyList<double[]> coordinates) => Covariates.FromColumns(coordinates);

    /// <summary>Draws a synthetic trial in which every unit is treated with the same probability. Several treatments share it equally.</summary>
    public SyntheticTrial Generate(int n, double propensity, long seed)
    {
        Require.InRange("n", n, 1, 1_000_000_000);
        Require.InRange("propensity", propensity, 0.0001, 0.9999);
        return new SyntheticTrial(this, n, propensity, seed);
    }

    internal (double Mean, double Sd) CheckedTruth(int arm, ReadOnlySpan<double> point)
    {
        var (mean, sd) = Truth(arm, point);
        return double.IsFinite(mean) && double.IsFinite(sd) && sd >= 0
            ? (mean, sd)
            : throw new InputException(
                FormattableString.Invariant(
                    $"Scenario '{Name}' gave a mean of {mean} and an sd of {sd}; both must be finite, and the sd not negative."
                )
            );
    }

    private protected virtual (double Mean, double Sd) Truth(int arm, ReadOnlySpan<double> point) =>
        (Mean(arm != Arm.Control, point), Sd(arm != Arm.Control, point));
}
