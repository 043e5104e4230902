namespace OracleFramework.Experiments;

/// <summary>The candidates of a frame's batch who were chosen.</summary>
public sealed record EnrolResult
{
    internal EnrolResult() { }

    /// <summary>The answer for each of them, in a random order that never changes. A propensity is given enrolment.</summary>
    public IReadOnlyList<Assignment> Assignments { get; internal init; } = [];

    /// <summary>The units enrolled by this call: all of them, or none if it repeats an earlier answer.</summary>
    public int New { get; internal init; }

    /// <summary>The batch, from 1.</summary>
    public int Batch { get; internal init; }

    /// <summary>Its candidates, chosen or not.</summary>
    public int Candidates { get; internal init; }

    /// <summary>What those chosen cost.</summary>
    public double Cost { get; internal init; }

    /// <summary>What is left of the budget for later batches.</summary>
    public double BudgetLeft { get; internal init; }
}
