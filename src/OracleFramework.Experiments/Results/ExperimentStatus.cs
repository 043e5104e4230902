using System.Text.Json.Serialization;
using OracleFramework.Designs;

namespace OracleFramework.Experiments;

/// <summary>Where an experiment stands. It says nothing of the effect, so looking at it costs nothing.</summary>
public sealed record ExperimentStatus
{
    internal ExperimentStatus() { }

    /// <summary>The planned number of units. With a frame, the number that the budget buys at equal shares.</summary>
    public int N { get; internal init; }

    /// <summary>The units assigned so far.</summary>
    public int Assigned { get; internal init; }

    /// <summary>The units with an outcome.</summary>
    public int Outcomes { get; internal init; }

    /// <summary>The open batch, from 1.</summary>
    public int Batch { get; internal init; }

    /// <summary>Its free places. With a frame, its planned units until it is enrolled, and then 0.</summary>
    public int PlacesLeft { get; internal init; }

    /// <summary>Treated units without an outcome.</summary>
    public int PendingTreated { get; internal init; }

    /// <summary>Control units without an outcome.</summary>
    public int PendingControl { get; internal init; }

    /// <summary>Whether the last batch is full, or with a frame enrolled. Left out of JSON.</summary>
    [JsonIgnore]
    public bool AllAssigned { get; internal init; }

    /// <summary>Whether every unit is assigned and every outcome is in.</summary>
    public bool Complete => AllAssigned && Outcomes == Assigned;

    /// <summary>With three or more arms: each of them, the control first. The other figures then count every arm but the control as treated.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ArmStatus>? Arms { get; internal init; }

    /// <summary>With a frame: its number of candidates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Candidates { get; internal init; }

    /// <summary>With a frame or a budget: the most that is spent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Budget { get; internal init; }

    /// <summary>With a frame, a budget or costs: what the assigned units cost, with or without an outcome.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Spent { get; internal init; }

    /// <summary>The budget less what is spent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BudgetLeft => Budget is { } budget ? Steps.Accounts.Left(budget, Spent!.Value) : null;

    /// <summary>With a frame: the covariates that drove enrolment in the latest batch that was enrolled, the strongest first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EnrolmentDriver>? Favoured { get; internal init; }

    /// <summary>Every planned batch, opened or not.</summary>
    public IReadOnlyList<BatchStatus> Batches { get; internal init; } = [];

    /// <summary>The number treated, against the logged probabilities.</summary>
    public ArmCheck ArmCheck { get; internal init; } = null!;

    /// <summary>The balance of each number, of the ten most common values of each category, and of being missing.</summary>
    public IReadOnlyList<CovariateBalance> Balance { get; internal init; } = [];

    /// <summary>Every outcome that was replaced, oldest first.</summary>
    public IReadOnlyList<Correction> Corrections { get; internal init; } = [];

    /// <summary>What to do next, in words.</summary>
    public string NextStep { get; internal init; } = "";

    /// <summary>Checks that failed.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();
}
