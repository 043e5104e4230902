using OracleFramework.Designs;
using OracleFramework.Estimation;

namespace OracleFramework.Planning;

/// <summary>Settings of <see cref="Planner"/>. Give <see cref="Effect"/> or <see cref="HalfWidth"/>, or else a budget in <see cref="Design"/>.</summary>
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
    /// <remarks>A budget alone asks what effect it can detect. Beside another goal, it is compared with what that goal costs.</remarks>
    public DesignOptions Design { get; init; } = new();

    /// <summary>The candidates' covariates, in place of the design's frame size. Where they differ from the pilot's, the pilot is weighted to match.</summary>
    public Covariates? Frame { get; init; }

    /// <summary>With a frame: the experiment will start from the pilot as its history.</summary>
    public bool PilotAsHistory { get; init; }

    /// <summary>In place of a pilot: the outcome's standard deviation, taken to be the same in every arm.</summary>
    public double? Sd { get; init; }

    /// <summary>In place of a pilot: the control's rate of a yes-or-no outcome, between 0 and 1. The effect is a signed difference in rates.</summary>
    public double? BaselineRate { get; init; }

    /// <summary>Without a pilot: the names of the 2 to 20 arms, the control first. Default: the design's arms, by number.</summary>
    public IReadOnlyList<string> ArmNames { get; init; } = [];

    internal int Arms => ArmNames.Count > 0 ? ArmNames.Count : Design.Arms ?? Arm.Two;

    internal bool HasPilot => Sd is null && BaselineRate is null;

    internal bool IsForBudget => Effect is null && HalfWidth is null;

    /// <summary>The settings of the design that is sized: with the frame's size, and with the budget only if that is the goal.</summary>
    internal DesignOptions SizedDesign => Design.ForArms(Arms) with { FrameSize = Frame?.Rows ?? Design.FrameSize, Budget = IsForBudget ? Design.Budget : null };

    /// <summary>One batch at equal shares. Costs, a frame or a third arm would move it off them, unless its floor holds it there.</summary>
    internal DesignOptions EvenDesign =>
        new()
        {
            Arms = Arms,
            Batches = 1,
            Floor = SizedDesign is { Costs: null, FrameSize: null } && Arms == Arm.Two ? null : 1.0 / Arms,
            Costs = Design.Costs,
        };

    internal void Validate()
    {
        if (IsForBudget ? Design.Budget is null : Effect is not null && HalfWidth is not null)
        {
            var goals = "Give either an effect to detect (with its power) or the half-width of the interval, and not both.";
            throw new InputException(IsForBudget ? $"{goals} Or give a budget, to learn what it can detect." : goals);
        }

        if (Design.BatchSizes is not null)
        {
            throw new InputException("A plan works out the batch sizes; give the number of batches instead.");
        }

        Require.InRange("The number of arms", Arms, Arm.Two, Arm.Most);
        Inference.CheckLevel(Level);
        Require.InRange("power", Power, 0.5, 0.99999);
        Require.InRange(Effect is null ? "half-width" : "The size of the effect", HalfWidth ?? Math.Abs(Effect ?? 1), 1e-150, 1e150);
        ValidateSpending();
    }

    private void ValidateSpending()
    {
        var (costs, units, hasFrame) = (Costs.Of(Design.Costs, Arms), Design.UnitsInBudget, SizedDesign.FrameSize is not null);
        var (fault, setting) = this switch
        {
            { Frame.Rows: var rows, Design.FrameSize: { } size } when rows != size =>
                ($"The frame has {rows} candidates, but its size is given as {size}. Give one or the other.", nameof(Design.FrameSize)),
            { PilotAsHistory: true } when !hasFrame =>
                ("A plan counts the pilot as history only in choosing whom to enrol, so it needs a frame.", nameof(Design.FrameSize)),
            { IsForBudget: true, HasPilot: false, Design.Batches: > 1 } when !costs.AreEqual =>
                ("Later batches may move the arms' shares, so unequal costs can be held to a budget in one batch only.", nameof(Design.Batches)),
            { IsForBudget: true, HasPilot: true } when !hasFrame && !costs.AreEqual =>
                ("Without a frame, unequal costs cannot be held to a budget. Give a frame, or an effect to learn what it costs.", nameof(Effect)),
            { IsForBudget: true } when units < SizeGoal.LeastInArm * Arms =>
                ($"The budget buys {units} unit(s) at equal shares, and {SizeGoal.LeastInArm * Arms} are the fewest planned.", nameof(Design.Budget)),
            { IsForBudget: true } when units > Designs.Design.MostUnits =>
                ($"The budget buys more than {Designs.Design.MostUnits} units. Check that it is in the costs' units.", nameof(Design.Budget)),
            _ => default((string?, string)),
        };
        if (fault is not null)
        {
            throw new InputException(fault) { Settings = [setting] };
        }
    }
}
