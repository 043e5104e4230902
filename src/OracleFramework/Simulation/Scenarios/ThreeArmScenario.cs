namespace OracleFramework.Simulation;

/// <summary>Two treatments whose noise rises in opposite directions, against a control whose noise is constant.</summary>
internal sealed class ThreeArmScenario() : MultiArmScenario("three-arms", dimension: 1, arms: 3)
{
    public override string Description => "A sine wave, and two treatments whose noise rises in opposite directions.";

    public override double MeanOf(int arm, ReadOnlySpan<double> point) =>
        (2 * Math.Sin(2 * Math.PI * point[0])) + arm switch
        {
            Arm.Control => 0,
            Arm.Treated => 1,
            _ => point[0],
        };

    public override double SdOf(int arm, ReadOnlySpan<double> point)
    {
        var rising = arm == Arm.Treated ? point[0] : 1 - point[0];
        return arm == Arm.Control ? 1 : 0.3 + (2.7 * rising * rising);
    }
}
