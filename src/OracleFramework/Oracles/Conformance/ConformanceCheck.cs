namespace OracleFramework.Oracles.Conformance;

/// <summary>The result of one conformance check.</summary>
/// <param name="Name">A fixed name, such as <c>outcome-units</c>.</param>
/// <param name="Passed">Whether the oracle behaved as required.</param>
/// <param name="Detail">What is required and, after a failure, what happened.</param>
public sealed record ConformanceCheck(string Name, bool Passed, string Detail)
{
    /// <summary>The result in a line.</summary>
    public override string ToString() => $"{(Passed ? "pass" : "FAIL")}  {Name}: {Detail}";
}
