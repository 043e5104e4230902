using OracleFramework.Estimation;

namespace OracleFramework.Experiments;

/// <summary>
/// The effect in a live experiment, with the interval that is valid at this point of it.
/// With three or more arms its own figures are those of the first after the control, so read <see cref="EffectEstimate.Comparisons"/> in <see cref="Effect"/>.
/// </summary>
public sealed record ExperimentEstimate
{
    internal ExperimentEstimate(EffectEstimate effect, ExperimentStatus status) => (Effect, Status) = (effect, status);

    /// <summary>Whether this is a look before the end. The interval and p-value are then the always-valid ones.</summary>
    public bool Interim => Effect.AlwaysValid is not null;

    /// <summary>The average effect, treated minus control.</summary>
    public double Estimate => Effect.Estimate;

    /// <summary>Its standard error.</summary>
    public double StandardError => Effect.StandardError;

    /// <summary>The lower end of the interval; minus infinity while it is too early for one.</summary>
    public double Lower => Effect.Lower;

    /// <summary>The upper end of the interval; infinity while it is too early for one.</summary>
    public double Upper => Effect.Upper;

    /// <summary>The two-sided p-value against 0.</summary>
    public double PValue => Effect.PValue;

    /// <summary>The units with an outcome that were used.</summary>
    public int N => Effect.N;

    /// <summary>The estimator's full result. While <see cref="Interim"/> holds, every interval and p-value in it is always-valid too.</summary>
    public EffectEstimate Effect { get; }

    /// <summary>The experiment at the moment that was analysed.</summary>
    public ExperimentStatus Status { get; }

    /// <summary>What is assumed, and reasons for distrust. It includes those of <see cref="Effect"/> and <see cref="Status"/>.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();
}
