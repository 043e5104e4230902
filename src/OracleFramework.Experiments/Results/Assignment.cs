using System.Text.Json.Serialization;

namespace OracleFramework.Experiments;

/// <summary>The answer for one unit. It never changes.</summary>
/// <param name="Id">The unit's id.</param>
/// <param name="Arm">Its place in <see cref="ExperimentSettings.Arms"/>: 0 for control, and of two arms 1 for treatment.</param>
/// <param name="Propensity">The probability of treatment that it had; of three or more arms, that of any but the control.</param>
/// <param name="Batch">Its batch, from 1.</param>
/// <param name="Group">Its group, 1 or 2; always 1 without covariates.</param>
public readonly record struct Assignment(string Id, int Arm, double Propensity, int Batch, int Group)
{
    /// <summary>With three or more arms, the probability that it had of each, the control first. Null with two.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Probabilities { get; init; }

    /// <summary>Compares the probabilities by their values too.</summary>
    public bool Equals(Assignment other) =>
        (Id, Arm, Propensity, Batch, Group).Equals((other.Id, other.Arm, other.Propensity, other.Batch, other.Group))
        && (ReferenceEquals(Probabilities, other.Probabilities) || (Probabilities ?? []).SequenceEqual(other.Probabilities ?? []));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Id, Arm, Propensity, Batch, Group);
}
