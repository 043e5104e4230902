using OracleFramework.Designs;
using OracleFramework.Estimation;

namespace OracleFramework.Planning;

/// <summary>Settings of <see cref="Planner"/>. Give <see cref="Effect"/> or <see cref="HalfWidth"/>.</summary>
public sealed record PlanOptions
{
    /// <summary>The effect to detect, in the outcome's units.</summary>
    public double? Effect { get; init; }

    /// <summary>The chance of detecting that effect with a two-sided test. Default 0.8.</summary>
    public double Power { get; init; } = 0.8;

    /// <summary>The half-width wanted of the final interval.</summary>
    public double? HalfWidth { get; init; }

    /// <summary>The confidence level. Default 0.95.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The adaptive design's settings, without batch sizes, which follow from n.</summary>
    public DesignOptions Design { get; init; } = new();

    internal void Validate()
    {
        if (Effect is null == HalfWidth is null)
        {
            throw new InputException("Give either an effect to detect (with its power) or the half-width of the interval, and not both.");
        }

        if (Design.BatchSizes is not null)
        {
            throw new InputException("A plan works out the batch sizes; give the number of batches instead.");
        }

        Inference.CheckLevel(Level);
        Require.InRange("power", Power, 0.5, 0.99999);
        Require.InRange(Effect is null ? "half-width" : "The size of the effect", HalfWidth ?? Math.Abs(Effect!.Value), 1e-150, 1e150);
    }
}
