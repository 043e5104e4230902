namespace OracleFramework.Simulation;

/// <summary>A scenario with up to 20 arms, numbered from 0 for the control. In its two-arm members, "treated" is arm 1.</summary>
public abstract class MultiArmScenario : Scenario
{
    /// <summary>Names the scenario, and counts its arms with the control.</summary>
    protected MultiArmScenario(string name, int dimension, int arms)
        : base(name, dimension)
    {
        Require.InRange("A scenario's number of arms", arms, Arm.Two, Arm.Most);
        Arms = arms;
    }

    /// <summary>The true μ of an arm at a point.</summary>
    public abstract double MeanOf(int arm, ReadOnlySpan<double> point);

    /// <summary>The true σ of an arm at a point.</summary>
    public abstract double SdOf(int arm, ReadOnlySpan<double> point);

    /// <inheritdoc/>
    public sealed override double Mean(bool treated, ReadOnlySpan<double> point) => MeanOf(Arm.Of(treated), point);

    /// <inheritdoc/>
    public sealed override double Sd(bool treated, ReadOnlySpan<double> point) => SdOf(Arm.Of(treated), point);

    private protected sealed override (double Mean, double Sd) Truth(int arm, ReadOnlySpan<double> point) => (MeanOf(arm, point), SdOf(arm, point));
}
