using System.Text.Json.Serialization;

namespace OracleFramework.Designs;

/// <summary>Settings of a <see cref="Design"/>. What is left null comes from the preset.</summary>
public sealed record DesignOptions
{
    /// <summary>The valid values of <see cref="Preset"/>.</summary>
    public static IReadOnlyList<string> Presets { get; } = ["default", "paper"];

    /// <summary>The valid values of <see cref="Schedule"/>.</summary>
    public static IReadOnlyList<string> Schedules { get; } = [BatchSchedule.Geometric, BatchSchedule.Algorithm1, BatchSchedule.Algorithm2];

    /// <summary>"default" pools, shrinks and has a floor of 0.05. "paper" is Li, Simchi-Levi and Zhao's design to the letter.</summary>
    public string Preset { get; init; } = "default";

    /// <summary>The number of arms with the control, 2 to 20. The design minimises the sum of their comparisons' variances. Default 2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Arms { get; init; }

    /// <summary>The number of batches, 1 to 100. Default: up to 4, or 3 in the paper preset.</summary>
    public int? Batches { get; init; }

    /// <summary>Explicit sizes, which must sum to n. They replace the schedule.</summary>
    public IReadOnlyList<int>? BatchSizes { get; init; }

    /// <summary>How sizes grow. Default: "geometric", or the algorithm's own in the paper preset, or "algorithm-2" if <see cref="Beta"/> is given.</summary>
    public string? Schedule { get; init; }

    /// <summary>The sd rate β, above 0 and up to 1, for the "algorithm-2" schedule. Default 0.5.</summary>
    public double? Beta { get; init; }

    /// <summary>The least probability of any arm, above 0 and up to an equal share. The paper preset clips by γ1/γk unless this is given.</summary>
    public double? Floor { get; init; }

    /// <summary>Learn from all of a group's batches, rather than from the latest alone.</summary>
    public bool? Pool { get; init; }

    /// <summary>Follow the fitted sds only as far as out-of-sample evidence supports.</summary>
    public bool? Shrink { get; init; }

    /// <summary>Thin each arm's training rows with probability min e / e(x), as the paper's proofs do. Off in both presets.</summary>
    public bool Thin { get; init; }

    /// <summary>
    /// Puts arrivals in the two groups by strict turns, where the default splits each pair at random. It is only for continuing an
    /// experiment that began that way: if arrivals alternate between two kinds, each group sees only one.
    /// </summary>
    public bool StrictTurns { get; init; }

    /// <summary>The cost of a unit in each arm, the control's first. A dearer arm gets fewer units. Default: 1 for each.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Costs { get; init; }

    /// <summary>
    /// The number of candidates in the frame, from which the design chooses whom to enrol. n is then the units that the budget buys at equal shares,
    /// and <see cref="Floor"/> is a share of a random sample's chance of enrolment. Default: no frame, and every unit is enrolled.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FrameSize { get; init; }

    /// <summary>The most to spend, in place of n. With unequal costs it needs a frame. Default: what n units cost at equal shares.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Budget { get; init; }

    /// <summary>The n that goes with <see cref="Budget"/>, if there is one.</summary>
    [JsonIgnore]
    public int? UnitsInBudget => Budget is { } budget ? Designs.Costs.Of(Costs, Costs?.Count ?? Arms ?? Arm.Two).UnitsFor(budget) : null;

    internal int? TotalSize => BatchSizes is null ? UnitsInBudget : int.CreateSaturating(BatchSizes.Sum(size => (long)size));

    /// <summary>These options for the arms of a trial or of a list of names. Another number of arms is refused.</summary>
    internal DesignOptions ForArms(int arms) =>
        (Arms ?? arms) == arms ? this with { Arms = arms } : throw new InputException($"There are {arms} arms, but the design is given {Arms}.");
}
